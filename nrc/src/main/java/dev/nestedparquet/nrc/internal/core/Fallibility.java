package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Aggregator.Standard;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says what can fail at run time, and so must not be moved out of the branch that it is in. */
public final class Fallibility {
  private static final int LONG_DIGITS = 19;

  private Fallibility() {}

  /** Whether the node computes its children after the first only in some cases. */
  public static boolean branches(Expr expr) {
    if (expr instanceof Expr.Call call) {
      Builtin function = call.function();
      return function == Builtin.AND || function == Builtin.OR || function == Builtin.COALESCE;
    }
    return expr instanceof Expr.If || expr instanceof Expr.For || expr instanceof Expr.Repeat;
  }

  /** Whether anything in the expression can fail, for some data. */
  public static boolean mayFail(Expr expr) {
    if (nodeMayFail(expr)) {
      return true;
    }
    for (Expr child : Trees.children(expr)) {
      if (mayFail(child)) {
        return true;
      }
    }
    return false;
  }

  /** Whether aggregating elements of this type can fail. */
  public static boolean mayFail(Aggregator aggregator, Type element) {
    if (aggregator == Standard.SUM
        || aggregator == Standard.PRODUCT
        || aggregator == Standard.AVG) {
      return mayOverflow(Standard.SUM.resultType(element));
    }
    return aggregator instanceof Aggregator.User;
  }

  /**
   * Whether the function itself can fail, given the type of its result.
   *
   * @param constants the value of each argument, or null where it is not known
   */
  public static boolean mayFail(Builtin function, Type result, List<@Nullable Object> constants) {
    return switch (function.failure()) {
      case NEVER -> false;
      case OVERFLOW -> mayOverflow(result);
      case BAD_ARGUMENT ->
          constants.stream().skip(1).anyMatch(Objects::isNull)
              || ArgumentRules.violation(function, constants).isPresent();
      case BAD_VALUE -> true;
    };
  }

  /** Whether some value of one scalar type has no counterpart in the other. */
  public static boolean castMayFail(Type from, Type to) {
    if (to instanceof Type.Decimal wide) {
      int digits = wide.precision() - wide.scale();
      return from instanceof Type.Decimal narrow
          ? digits < narrow.precision() - narrow.scale() || wide.scale() < narrow.scale()
          : from != Primitive.INT || digits < LONG_DIGITS;
    }
    return (to == Primitive.REAL || to == Primitive.DATE)
        ? from == Primitive.STRING
        : to != Primitive.STRING;
  }

  private static boolean nodeMayFail(Expr expr) {
    if (expr instanceof Expr.Call call) {
      return mayFail(call.function(), call.type(), Exprs.constants(call.arguments()));
    } else if (expr instanceof Expr.Cast cast) {
      return castMayFail(cast.value().type(), cast.type());
    } else if (expr instanceof Expr.Aggregate aggregate) {
      return mayFail(aggregate.aggregator(), aggregate.bag().elementType());
    } else if (expr instanceof Expr.GroupBy group) {
      Expr row = Exprs.absent(group.source().elementType());
      return group.reductions().stream()
          .anyMatch(r -> mayFail(r.aggregator(), Exprs.field(row, r.value()).type()));
    }
    return expr instanceof Expr.UserCall
        || expr instanceof Expr.EngineCall
        || (expr instanceof Expr.Repeat loop && loop.limit().isEmpty());
  }

  /**
   * Whether arithmetic of this type can overflow. A decimal type grows to hold any result, until it
   * reaches the greatest precision.
   */
  public static boolean mayOverflow(Type result) {
    return result == Primitive.INT
        || (result instanceof Type.Decimal decimal
            && decimal.precision() == Type.Decimal.MAX_PRECISION);
  }
}
