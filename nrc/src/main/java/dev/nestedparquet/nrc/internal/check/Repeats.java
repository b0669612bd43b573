package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.INT;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Spells a {@code repeat} in the core. */
final class Repeats {
  /** How often a loop's state may widen. Only a type that nests ever deeper gets this far. */
  private static final int MAX_WIDENINGS = 40;

  private Repeats() {}

  /** The state's type starts as that of the first value, and widens until the step fits it. */
  static Expr check(Typer typer, Syntax.Repeat loop, NameScope scope) {
    Expr start = typer.check(loop.start(), scope);
    Type type = start.type();
    for (int round = 0; round < MAX_WIDENINGS; round++) {
      Variable state = Bindings.variable(loop.state(), type);
      NameScope inner = scope.with(loop.state(), state.ref());
      Expr step = typer.check(loop.step(), inner);
      Type widened = Types.commonState(type, step.type());
      if (widened == null) {
        throw ImplicitConversions.mismatch(
            loop.step().at(), "a start and a step", type, step.type());
      } else if (widened.equals(type)) {
        Expr.Repeat unlimited =
            new Expr.Repeat(
                state,
                ImplicitConversions.convert(start, type),
                loop.condition() == null ? Exprs.TRUE : typer.condition(loop.condition(), inner),
                ImplicitConversions.convert(step, type),
                OptionalLong.empty());
        return loop.limit() == null
            ? unlimited
            : limited(unlimited, typer.integer(loop.limit(), scope));
      }
      type = widened;
    }
    throw new Fault(
        loop.step().at(), "expected a step of the state's type, but this one nests it ever deeper");
  }

  private static Expr limited(Expr.Repeat loop, Expr limit) {
    OptionalLong known = NamedConstants.integer(limit);
    if (known.isEmpty()) {
      return countingDown(loop, limit);
    }
    OptionalLong steps = OptionalLong.of(Math.max(0, known.getAsLong()));
    return new Expr.Repeat(loop.state(), loop.start(), loop.condition(), loop.step(), steps);
  }

  /** Keeps the steps that are left beside the state, so that each outer binding has its own. */
  private static Expr countingDown(Expr.Repeat loop, Expr limit) {
    Expr zero = Exprs.integer(0);
    Expr steps = new Expr.Call(Builtin.COALESCE, List.of(limit, zero), INT);
    Expr start = Exprs.tuple(List.of(loop.start(), steps));
    Variable both = new Variable(loop.state().name(), start.type());
    Map<Variable, Expr> state = Map.of(loop.state(), Exprs.field(both.ref(), 0));
    Expr left = Exprs.field(both.ref(), 1);
    Expr condition = Exprs.test(Builtin.GREATER, left, zero);
    if (!loop.condition().equals(Exprs.TRUE)) {
      condition = Exprs.test(Builtin.AND, condition, Trees.substitute(loop.condition(), state));
    }
    Expr fewer = new Expr.Call(Builtin.SUBTRACT, List.of(left, Exprs.integer(1)), INT);
    Expr step = Exprs.tuple(List.of(Trees.substitute(loop.step(), state), fewer));
    // It is sure to end, and so is exempt from the bound on loops without a limit.
    OptionalLong ends = OptionalLong.of(Long.MAX_VALUE);
    return Exprs.field(new Expr.Repeat(both, start, condition, step, ends), 0);
  }
}
