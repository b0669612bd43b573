package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.DecimalConstants;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the Java value of a parameter into a constant. */
final class Parameters {
  private Parameters() {}

  static Expr constant(Syntax.Name name, @Nullable Object value) {
    if (!(value instanceof Collection<?> collection)) {
      return scalar(name, value);
    }
    List<Expr> elements = new ArrayList<>();
    for (Object element : collection) {
      elements.add(scalar(name, element));
    }
    return Bags.of(ImplicitConversions.unify(name.at(), "elements", elements));
  }

  private static Expr scalar(Syntax.Name name, @Nullable Object value) {
    if (value == null) {
      return Exprs.absent(Primitive.UNKNOWN);
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return Exprs.integer(((Number) value).longValue());
    } else if (value instanceof Double || value instanceof Float) {
      return new Expr.Literal(((Number) value).doubleValue(), Primitive.REAL);
    } else if (value instanceof BigDecimal number) {
      return decimal(name, number);
    } else if (value instanceof String) {
      return new Expr.Literal(value, Primitive.STRING);
    } else if (value instanceof Boolean) {
      return new Expr.Literal(value, Primitive.BOOL);
    } else if (value instanceof LocalDate) {
      return new Expr.Literal(value, Primitive.DATE);
    } else if (value instanceof Instant instant) {
      return new Expr.Literal(instant.truncatedTo(ChronoUnit.MICROS), Primitive.TIMESTAMP);
    } else if (value instanceof byte[] bytes) {
      return new Expr.Literal(bytes.clone(), Primitive.BINARY);
    }
    throw new Fault(
        name.at(),
        ("expected parameter '%s' to be a Long, Integer, Double, BigDecimal, String, Boolean,"
                + " LocalDate, Instant or byte[], or a collection of one of them, but found a %s")
            .formatted(name.text(), value.getClass().getName()));
  }

  private static Expr decimal(Syntax.Name name, BigDecimal number) {
    Type.Decimal type =
        DecimalConstants.typeOf(number)
            .orElseThrow(
                () ->
                    new Fault(
                        name.at(),
                        "expected parameter '%s' to have at most 38 digits, but it is %s"
                            .formatted(name.text(), number)));
    return new Expr.Literal(number.setScale(type.scale()), type);
  }
}
