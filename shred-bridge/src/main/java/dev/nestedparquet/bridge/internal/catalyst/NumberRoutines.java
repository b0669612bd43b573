package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.ValueText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** What the language does with numbers and Spark does not. Generated code calls these by name. */
public final class NumberRoutines {
  /** No real, and so no number at all, has a digit this far from the point. */
  private static final int FARTHEST_DIGIT = 400;

  private NumberRoutines() {}

  /** The nearest value of 32 bits. */
  public static int clamp(long value) {
    return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value));
  }

  /** An index into an array. A negative one becomes one past the end of any array. */
  public static int index(long value) {
    return value < 0 ? Integer.MAX_VALUE : clamp(value);
  }

  public static long roundInt(long value, long digits) {
    BigDecimal rounded = round(BigDecimal.valueOf(value), digits);
    if (rounded.toBigInteger().bitLength() >= Long.SIZE) {
      throw overflow(rounded.toPlainString(), "an int");
    }
    return rounded.longValue();
  }

  public static double roundReal(double value, long digits) {
    return Double.isFinite(value) ? round(BigDecimal.valueOf(value), digits).doubleValue() : value;
  }

  public static @Nullable Decimal roundDecimal(
      Decimal value, long digits, int precision, int scale) {
    return fit(round(value.toJavaBigDecimal(), digits), precision, scale, /* strict= */ true);
  }

  public static Decimal intToDecimal(long value, int precision, int scale) {
    return narrowDecimal(Decimal.apply(value), precision, scale);
  }

  /** Rounds as Spark's cast does, which needs no big number for up to 18 digits. */
  public static Decimal narrowDecimal(Decimal value, int precision, int scale) {
    Decimal result = value.clone();
    if (!result.changePrecision(precision, scale)) {
      throw overflow(value.toJavaBigDecimal().toPlainString(), new Type.Decimal(precision, scale));
    }
    return result;
  }

  /** Where the value does not fit, this fails if it is strict, and otherwise gives null. */
  public static @Nullable Decimal realToDecimal(
      double value, int precision, int scale, boolean strict) {
    if (Double.isFinite(value)) {
      return fit(BigDecimal.valueOf(value), precision, scale, strict);
    } else if (strict) {
      throw overflow(String.valueOf(value), new Type.Decimal(precision, scale));
    }
    return null;
  }

  public static @Nullable Decimal textToDecimal(
      UTF8String text, int precision, int scale, boolean strict) {
    BigDecimal number = ValueText.decimal(text.toString());
    if (number != null) {
      return fit(number, precision, scale, strict);
    } else if (strict) {
      throw TextRoutines.unreadable(text, "a number", "tryDecimal");
    }
    return null;
  }

  private static BigDecimal round(BigDecimal value, long digits) {
    return digits >= value.scale()
        ? value
        : value.setScale((int) Math.max(digits, -FARTHEST_DIGIT), RoundingMode.HALF_UP);
  }

  private static @Nullable Decimal fit(BigDecimal value, int precision, int scale, boolean strict) {
    BigDecimal rounded = value.setScale(scale, RoundingMode.HALF_UP);
    if (rounded.precision() <= precision) {
      return Decimal.apply(rounded, precision, scale);
    } else if (strict) {
      boolean isShort = Math.abs(value.scale()) <= Type.Decimal.MAX_PRECISION;
      throw overflow(
          isShort ? value.toPlainString() : value.toString(), new Type.Decimal(precision, scale));
    }
    return null;
  }

  private static ArithmeticException overflow(String value, Object type) {
    return new ArithmeticException("overflow: " + value + " does not fit " + type);
  }
}
