package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.TIMESTAMP;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.convert;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.require;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.time.LocalDate;
import java.util.List;

/** Types what takes both dates and timestamps, and the arithmetic of dates. */
final class TimeFunctions {
  private TimeFunctions() {}

  static void addTo(Functions functions) {
    for (Builtin function : List.of(Builtin.YEAR, Builtin.MONTH, Builtin.DAY)) {
      functions.unary(
          function.symbol(),
          (at, x) ->
              Exprs.call(
                  function, x.type() == TIMESTAMP ? convert(x, DATE) : require(at, x, DATE)));
    }
    functions.add(
        "truncate",
        a -> {
          Expr start = a.passTo(Builtin.TRUNCATE);
          return a.values().get(0).type() == DATE ? convert(start, DATE) : start;
        });
  }

  /** A sum or a difference in which at least one side is a date or a timestamp. */
  static Expr arithmetic(Syntax.Binary binary, Expr left, Expr right) {
    Position leftAt = binary.left().at();
    Position rightAt = binary.right().at();
    if (left.type() == TIMESTAMP || right.type() == TIMESTAMP) {
      throw new Fault(
          left.type() == TIMESTAMP ? leftAt : rightAt,
          "expected a number or a date, but found timestamp; use date(t) or epochSeconds(t)");
    } else if (binary.operator().equals("+")) {
      return left.type() == DATE
          ? addDays(left, days(rightAt, right))
          : addDays(right, days(leftAt, left));
    } else if (right.type() == DATE) {
      return Exprs.call(Builtin.SUBTRACT_DATES, require(leftAt, left, DATE), right);
    }
    Expr days = days(rightAt, right);
    return addDays(
        left,
        isSmall(days)
            ? Exprs.integer(-NamedConstants.integer(days).orElseThrow())
            : Operators.sameType(Builtin.NEGATE, days));
  }

  private static Expr days(Position at, Expr value) {
    if (Types.settle(value.type()) != INT) {
      throw Errors.expected(at, "an int of days", value.type());
    }
    return convert(value, INT);
  }

  /** A constant stays one, so that a filter on it cannot fail and can be pushed into a scan. */
  private static Expr addDays(Expr date, Expr days) {
    return date instanceof Expr.Literal literal
            && literal.value() instanceof LocalDate start
            && isSmall(days)
        ? new Expr.Literal(start.plusDays(NamedConstants.integer(days).orElseThrow()), DATE)
        : Exprs.call(Builtin.ADD_DAYS, date, days);
  }

  private static boolean isSmall(Expr days) {
    return NamedConstants.integer(days).stream().anyMatch(n -> n > -1_000_000 && n < 1_000_000);
  }
}
