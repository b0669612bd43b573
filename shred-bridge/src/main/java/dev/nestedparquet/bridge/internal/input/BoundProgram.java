package dev.nestedparquet.bridge.internal.input;

import dev.nestedparquet.bridge.internal.catalyst.SessionFunctions;
import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.shred.Compiler;
import dev.nestedparquet.nrc.internal.shred.Explanation;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import dev.nestedparquet.nrc.internal.shred.Route;
import dev.nestedparquet.nrc.internal.shred.Shredding;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A checked program with its opened inputs. It holds no computed rows. */
public record BoundProgram(CoreProgram program, Map<String, Input> inputs, Route route) {
  /** The steps after which a loop without a limit fails, unless the user sets another number. */
  public static final long DEFAULT_MAX_STEPS = 10_000;

  public static BoundProgram check(
      Sessions sessions,
      ProgramText source,
      Map<String, Input> inputs,
      Route route,
      Map<String, Object> parameters,
      List<ScalarFunction> functions,
      List<AggregateFunction> aggregates) {
    Map<String, Type> types = new LinkedHashMap<>();
    inputs.forEach((name, input) -> types.put(name, input.type()));
    Catalog catalog =
        new Catalog(types, parameters, functions, aggregates, new SessionFunctions(sessions));
    return new BoundProgram(Checker.check(source, catalog), inputs, route);
  }

  public Type.Bag type() {
    return (Type.Bag) program.result().type();
  }

  public FlatProgram nest() {
    return Compiler.nest(program, layouts(), route);
  }

  public FlatProgram shred(Shredding shredding) {
    return Compiler.shred(program, layouts(), route, shredding.nested());
  }

  public String explain(Shredding shredding) {
    return Explanation.of(program, layouts(), route, shredding.nested());
  }

  private Map<String, InputLayout> layouts() {
    Map<String, InputLayout> layouts = new LinkedHashMap<>();
    inputs.forEach((name, input) -> layouts.put(name, input.layout()));
    return layouts;
  }
}
