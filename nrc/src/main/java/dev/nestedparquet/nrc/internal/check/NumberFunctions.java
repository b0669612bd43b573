package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.convert;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.requireNumber;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import java.util.List;
import java.util.OptionalLong;

/** Types the functions that take more than one kind of number. */
final class NumberFunctions {
  private NumberFunctions() {}

  static void addTo(Functions functions) {
    functions.add(
        "pi",
        a -> {
          a.exactly(0);
          return new Expr.Literal(Math.PI, REAL);
        });
    functions.unary("abs", (at, x) -> Operators.sameType(Builtin.ABS, requireNumber(at, x)));
    for (Builtin function : List.of(Builtin.FLOOR, Builtin.CEIL)) {
      functions.unary(
          function.symbol(),
          (at, x) ->
              Types.settle(requireNumber(at, x).type()) == INT
                  ? convert(x, INT)
                  : new Expr.Call(function, List.of(x), INT));
    }
    functions.add("round", a -> round(a.withDefault(2, Exprs.integer(0))));
  }

  /** A decimal gains a digit before the point, and keeps its scale unless the digits are known. */
  private static Expr round(CallArguments arguments) {
    Expr number = requireNumber(arguments.at(0), arguments.values().get(0));
    Expr digits = arguments.as(1, INT);
    OptionalLong known = NamedConstants.integer(digits);
    Type type = number.type();
    int scale = type instanceof Type.Decimal decimal ? decimal.scale() : 0;
    if (Types.isUnknown(type) || (type != REAL && known.orElse(-1) >= scale)) {
      return number;
    } else if (type instanceof Type.Decimal decimal) {
      int kept = (int) Math.max(0, known.orElse(scale));
      int precision = decimal.precision() - scale + 1 + kept;
      type = new Type.Decimal(Math.min(precision, Type.Decimal.MAX_PRECISION), kept);
    }
    return new Expr.Call(Builtin.ROUND, List.of(number, digits), type);
  }
}
