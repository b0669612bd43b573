package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Lowers what one row computes from its arguments: calls, casts, and lists that hold no bags. A bag
 * goes in and comes out as an array.
 */
final class CallLowering {
  private final ExprLowering lowering;

  CallLowering(ExprLowering lowering) {
    this.lowering = lowering;
  }

  Value lower(Expr expr, Map<Variable, Value> environment, Frame frame, RowTerm guard) {
    List<RowTerm> arguments = new ArrayList<>();
    RowTerm reached = guard;
    for (Expr child : Trees.children(expr)) {
      Value value = lowering.value(child, environment, frame, reached);
      if (value instanceof Value.Tuple tuple
          && expr instanceof Expr.Call call
          && call.function() == Builtin.IS_NULL) {
        return new Value.Scalar(RowTerms.not(tuple.present()));
      }
      RowTerm argument = Nesting.nest(lowering, value, frame, reached);
      // An array or a struct is repeated wherever a part of it is read, so it must stay short.
      arguments.add(
          expr.type().isScalar()
              ? argument
              : ExprLowering.shortened("argument", argument, frame, reached));
      reached = RowTerms.and(reached, goesOn(expr, argument));
    }
    RowTerm result = operation(expr, arguments);
    return arguments.stream().allMatch(argument -> argument.type().isScalar())
        ? ValueFactory.unpack(result, null)
        : Nesting.detach(result, frame, guard);
  }

  private static RowTerm operation(Expr expr, List<RowTerm> arguments) {
    if (expr instanceof Expr.Call call) {
      return new RowTerm.Call(call.function(), arguments, call.type());
    } else if (expr instanceof Expr.UserCall call) {
      return new RowTerm.UserCall(call.function(), arguments);
    } else if (expr instanceof Expr.EngineCall call) {
      return new RowTerm.EngineCall(call.function(), arguments);
    }
    RowTerm.Form form = expr instanceof Expr.MakeList ? RowTerm.Form.ARRAY : RowTerm.Form.CAST;
    return new RowTerm.Special(form, arguments, expr.type());
  }

  /** The condition under which an operation looks at the arguments after this one. */
  private static RowTerm goesOn(Expr expr, RowTerm argument) {
    if (!(expr instanceof Expr.Call call)) {
      return RowTerms.TRUE;
    }
    return switch (call.function()) {
      case AND -> RowTerms.coalesce(argument, RowTerms.TRUE);
      case OR -> RowTerms.not(RowTerms.isTrue(argument));
      case COALESCE -> RowTerms.test(Builtin.IS_NULL, argument);
      default -> RowTerms.TRUE;
    };
  }
}
