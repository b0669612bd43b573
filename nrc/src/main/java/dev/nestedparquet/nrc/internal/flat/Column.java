package dev.nestedparquet.nrc.internal.flat;

import dev.nestedparquet.nrc.Type;

/** A column of a flat plan, equal only to itself; its name is just for printing. */
public final class Column implements RowTerm {
  /** What a column's values stand for. */
  public enum Role {
    VALUE,
    /** A node's surrogate key. */
    KEY,
    /** The split that holds a key's record. The key determines it. */
    SPLIT
  }

  private final String name;
  private final Type type;
  private final Role role;

  public Column(String name, Type type) {
    this(name, type, Role.VALUE);
  }

  public Column(String name, Type type, Role role) {
    this.name = name;
    this.type = type;
    this.role = role;
  }

  public String name() {
    return name;
  }

  @Override
  public Type type() {
    return type;
  }

  public Role role() {
    return role;
  }

  /** Another column like this one. */
  public Column copy() {
    return new Column(name, type, role);
  }

  @Override
  public String toString() {
    return name;
  }
}
