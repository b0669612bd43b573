package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** Spells out the conversions that the language makes where types meet. */
final class ImplicitConversions {
  private ImplicitConversions() {}

  /** The type that both widen to. {@code what} names them for the error, in the plural. */
  static Type meet(Position at, String what, Type left, Type right) {
    Type common = Types.common(left, right);
    if (common == null) {
      throw mismatch(at, what, left, right);
    }
    return common;
  }

  static Fault mismatch(Position at, String what, Type left, Type right) {
    return new Fault(
        at,
        "expected %s of one type, but found %s and %s"
            .formatted(what, Errors.describe(left), Errors.describe(right)));
  }

  /** The values, each converted to the type that all widen to. */
  static List<Expr> unify(Position at, String what, List<Expr> values) {
    Type common = Primitive.UNKNOWN;
    for (Expr value : values) {
      common = meet(at, what, common, value.type());
    }
    List<Expr> converted = new ArrayList<>();
    for (Expr value : values) {
      converted.add(convert(value, common));
    }
    return converted;
  }

  /** The value as the given type, which it must widen to. Any int or decimal may be a decimal. */
  static Expr require(Position at, Expr value, Type type) {
    Type common = Types.common(value.type(), type);
    if (type.equals(common) || (type instanceof Type.Decimal && common instanceof Type.Decimal)) {
      return convert(value, type);
    }
    throw Errors.expected(
        at, type == Primitive.REAL ? "a number" : Errors.describe(type), value.type());
  }

  static Expr requireBag(Position at, Expr value) {
    if (Types.isUnknown(value.type())) {
      return new Expr.Empty(Type.list(Primitive.UNKNOWN));
    } else if (value.type() instanceof Type.Bag) {
      return value;
    }
    throw Errors.expected(at, "a bag", value.type());
  }

  static Expr requireOrderedBag(Position at, String user, Expr value) {
    Expr bag = requireBag(at, value);
    if (!((Type.Bag) bag.type()).ordered()) {
      throw Errors.expected(
          at, "an ordered bag for '" + user + "' (a list, a range or an 'order by')", bag.type());
    }
    return bag;
  }

  static Expr requireNumber(Position at, Expr value) {
    if (!Types.isNumber(value.type())) {
      throw Errors.expected(at, "a number", value.type());
    }
    return value;
  }

  static void requireNoBag(Position at, String what, Type type) {
    if (type.holdsBag()) {
      throw Errors.expected(at, what + " without a bag inside", type);
    }
  }

  /** The value as a type of the same shape, or of which nothing was known. */
  static Expr convert(Expr value, Type type) {
    if (value.type().equals(type)) {
      return value;
    } else if (Types.isUnknown(value.type())
        || value instanceof Expr.Empty
        || (value instanceof Expr.Literal literal && literal.value() == null)) {
      return Exprs.absent(type);
    } else if (type instanceof Type.Bag bag) {
      return bag.ordered()
          ? Bags.mapInOrder(value, element -> convert(element, bag.element()))
          : Bags.map(value, element -> convert(element, bag.element()));
    } else if (type instanceof Type.Tuple tuple) {
      return value instanceof Expr.MakeTuple
          ? convertFields(value, tuple)
          : Exprs.share(
              value,
              shared ->
                  new Expr.If(
                      Exprs.test(Builtin.IS_NULL, shared),
                      Exprs.absent(tuple),
                      convertFields(shared, tuple)));
    }
    return cast(value, type);
  }

  private static Expr convertFields(Expr value, Type.Tuple type) {
    List<Expr> fields = new ArrayList<>();
    for (int i = 0; i < type.fields().size(); i++) {
      fields.add(convert(Exprs.field(value, i), type.fields().get(i).type()));
    }
    return new Expr.MakeTuple(fields, type);
  }

  /** Widened constants stay constants, so that a filter on one can be pushed into a scan. */
  private static Expr cast(Expr value, Type type) {
    if (value instanceof Expr.Literal literal && literal.value() instanceof Long number) {
      if (type == Primitive.REAL) {
        return new Expr.Literal(number.doubleValue(), type);
      } else if (type instanceof Type.Decimal decimal) {
        BigDecimal exact = BigDecimal.valueOf(number).setScale(decimal.scale());
        if (exact.precision() <= decimal.precision()) {
          return new Expr.Literal(exact, type);
        }
      }
    } else if (value instanceof Expr.Literal literal
        && literal.value() instanceof LocalDate date
        && type == Primitive.TIMESTAMP
        && Math.abs(date.getYear()) <= 9999) {
      return new Expr.Literal(date.atStartOfDay(ZoneOffset.UTC).toInstant(), type);
    }
    return new Expr.Cast(value, type);
  }
}
