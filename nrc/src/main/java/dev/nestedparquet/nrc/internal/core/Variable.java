package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;

/**
 * A variable, equal only to itself; its name is just for printing. A checked program binds each
 * variable in exactly one place, so there is no shadowing and no capture. Hash codes differ from
 * run to run: use linked sets and maps wherever order could reach a plan.
 */
public final class Variable {
  private final String name;
  private final Type type;

  public Variable(String name, Type type) {
    this.name = name;
    this.type = type;
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  public Expr.Ref ref() {
    return new Expr.Ref(this);
  }

  @Override
  public String toString() {
    return name;
  }
}
