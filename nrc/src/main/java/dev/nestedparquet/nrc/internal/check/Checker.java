package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.CoreValidator;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Validation;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.ProgramParser;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The front end: from program text to a typed core program. It reads no data. */
public final class Checker {
  private Checker() {}

  /**
   * Parses and checks a program.
   *
   * @throws ProgramException for a syntax or type error, or a program past one of the limits
   */
  public static CoreProgram check(ProgramText source, Catalog catalog) {
    CoreProgram program = translate(source, catalog);
    Validation.after("Checker", () -> CoreValidator.validate(program));
    return program.rewrite("FoldGroupAggregates", FoldGroupAggregates::apply);
  }

  /** The program as it was written, with every group still built. */
  static CoreProgram translate(ProgramText source, Catalog catalog) {
    try {
      return settle(check(ProgramParser.parse(source), catalog));
    } catch (Fault fault) {
      throw fault.in(source);
    }
  }

  private static CoreProgram check(Syntax.Script script, Catalog catalog) {
    NamedConstants constants = new NamedConstants();
    Typer typer = new Typer(catalog, constants);
    Chains chains = new Chains();
    NameScope scope = NameScope.of(catalog);
    List<CoreProgram.Assignment> assignments = new ArrayList<>();
    for (Syntax.Statement statement : script.statements()) {
      String name = statement.name().text();
      if (statement.parameters() == null) {
        Expr value = typer.check(statement.body(), scope);
        Variable variable = new Variable(name, value.type());
        chains.assign(statement.name().at(), variable, value);
        constants.assign(variable, value);
        assignments.add(new CoreProgram.Assignment(variable, value));
        scope = scope.with(name, variable.ref());
      } else {
        scope = scope.define(name, statement.parameters(), statement.body());
      }
    }
    Expr result = typer.check(script.result(), scope);
    chains.check(script.result().at(), result);
    int last = assignments.size() - 1;
    if (last >= 0 && result.equals(assignments.get(last).variable().ref())) {
      result = assignments.remove(last).value();
    }
    return new CoreProgram(assignments, table(result));
  }

  private static Expr table(Expr result) {
    Expr bag = result.type() instanceof Type.Bag ? result : new Expr.Singleton(result);
    return bag.elementType() instanceof Type.Tuple
        ? bag
        : Bags.mapInOrder(bag, value -> Exprs.tuple(List.of("value"), List.of(value)));
  }

  /** Gives a type to whatever is still of unknown type. */
  private static CoreProgram settle(CoreProgram program) {
    Map<Variable, Variable> renamed = new HashMap<>();
    List<CoreProgram.Assignment> assignments = new ArrayList<>();
    for (CoreProgram.Assignment assignment : program.assignments()) {
      Expr value = Trees.copy(assignment.value(), renamed, Types::settle);
      Variable variable = new Variable(assignment.variable().name(), value.type());
      renamed.put(assignment.variable(), variable);
      assignments.add(new CoreProgram.Assignment(variable, value));
    }
    return new CoreProgram(assignments, Trees.copy(program.result(), renamed, Types::settle));
  }
}
