package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Decimal.MAX_PRECISION;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Decimal;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Builtin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** The rules by which types meet. Those for decimals are Spark's. */
final class Types {
  /** The decimal that an int widens to. */
  static final Decimal INT_AS_DECIMAL = new Decimal(20, 0);

  /** The digits after the point that arithmetic keeps when a result outgrows 38 digits. */
  private static final int MIN_ADJUSTED_SCALE = 6;

  private Types() {}

  static boolean isUnknown(Type type) {
    return type == Primitive.UNKNOWN;
  }

  /** Whether this is a number, or could still become one. */
  static boolean isNumber(Type type) {
    return type == Primitive.INT
        || type == Primitive.REAL
        || type instanceof Decimal
        || isUnknown(type);
  }

  static boolean isTime(Type type) {
    return type == Primitive.DATE || type == Primitive.TIMESTAMP;
  }

  /** The narrowest type that both widen to, or null. */
  static @Nullable Type common(Type left, Type right) {
    return common(left, right, Types::wider);
  }

  /** As {@link #common}, for a loop's state: a decimal that grows gets every digit at once. */
  static @Nullable Type commonState(Type state, Type step) {
    return common(
        state,
        step,
        (a, b) -> wider(a, b).equals(a) ? a : new Decimal(MAX_PRECISION, wider(a, b).scale()));
  }

  private static @Nullable Type common(Type left, Type right, BinaryOperator<Decimal> decimals) {
    if (left.equals(right) || isUnknown(right)) {
      return left;
    } else if (isUnknown(left)) {
      return right;
    } else if (isNumber(left) && isNumber(right)) {
      return left == Primitive.REAL || right == Primitive.REAL
          ? Primitive.REAL
          : decimals.apply(asDecimal(left), asDecimal(right));
    } else if (isTime(left) && isTime(right)) {
      return Primitive.TIMESTAMP;
    } else if (left instanceof Type.Bag a && right instanceof Type.Bag b) {
      Type element = common(a.element(), b.element(), decimals);
      return element == null ? null : new Type.Bag(element, a.ordered() && b.ordered());
    } else if (left instanceof Type.Tuple a
        && right instanceof Type.Tuple b
        && a.names().equals(b.names())) {
      List<Type.Field> fields = new ArrayList<>();
      for (int i = 0; i < a.fields().size(); i++) {
        Type field = common(a.fields().get(i).type(), b.fields().get(i).type(), decimals);
        if (field == null) {
          return null;
        }
        fields.add(Type.field(a.fields().get(i).name(), field));
      }
      return new Type.Tuple(fields);
    }
    return null;
  }

  private static Decimal asDecimal(Type number) {
    return number instanceof Decimal decimal ? decimal : INT_AS_DECIMAL;
  }

  /** Holds both; past 38 digits, it gives up digits after the point. */
  private static Decimal wider(Decimal left, Decimal right) {
    int whole = Math.max(wholeDigits(left), wholeDigits(right));
    int scale = Math.min(Math.max(left.scale(), right.scale()), MAX_PRECISION - whole);
    return new Decimal(whole + scale, scale);
  }

  /** The type of {@code + - * %} on decimals. */
  static Decimal arithmetic(Builtin operator, Decimal left, Decimal right) {
    int scale =
        operator == Builtin.MULTIPLY
            ? left.scale() + right.scale()
            : Math.max(left.scale(), right.scale());
    int whole =
        switch (operator) {
          case MULTIPLY -> wholeDigits(left) + wholeDigits(right) + 1;
          case REMAINDER -> Math.min(wholeDigits(left), wholeDigits(right));
          default -> Math.max(wholeDigits(left), wholeDigits(right)) + 1;
        };
    return whole + scale <= MAX_PRECISION
        ? new Decimal(whole + scale, scale)
        : new Decimal(
            MAX_PRECISION, Math.max(MAX_PRECISION - whole, Math.min(scale, MIN_ADJUSTED_SCALE)));
  }

  private static int wholeDigits(Decimal decimal) {
    return decimal.precision() - decimal.scale();
  }

  /** The type with {@code int} wherever nothing is known. */
  static Type settle(Type type) {
    if (type instanceof Type.Bag bag) {
      return new Type.Bag(settle(bag.element()), bag.ordered());
    } else if (type instanceof Type.Tuple tuple) {
      List<Type.Field> fields = new ArrayList<>();
      for (Type.Field field : tuple.fields()) {
        fields.add(Type.field(field.name(), settle(field.type())));
      }
      return new Type.Tuple(fields);
    }
    return isUnknown(type) ? Primitive.INT : type;
  }
}
