package dev.nestedparquet.jointree.internal.function;

import static dev.nestedparquet.schema.internal.Decimals.MAX_PRECISION;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The types of operations on decimals, and whether they have room for every result. An operation
 * has the type that Spark gives it by default, unless the caller wants another.
 */
public final class DecimalTypes {
  /** A type that would have too many digits gives up those after the point, down to this many. */
  private static final int MIN_SCALE = 6;

  private DecimalTypes() {}

  public static boolean isDecimal(FieldType type) {
    return type instanceof ScalarType scalar && scalar.kind() == ScalarType.Kind.DECIMAL;
  }

  /** The most digits before the point of a decimal, an integer or a boolean. */
  public static int wholeDigits(ScalarType type) {
    return switch (type.kind()) {
      case BOOLEAN -> 1;
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INT -> 10;
      case BIGINT -> 19;
      default -> type.precision() - type.scale();
    };
  }

  static @Nullable FieldType sum(List<FieldType> arguments, @Nullable FieldType wanted) {
    return binary(
        arguments,
        wanted,
        (a, b) ->
            capped(Math.max(wholeDigits(a), wholeDigits(b)) + 1, Math.max(a.scale(), b.scale())));
  }

  static @Nullable FieldType product(List<FieldType> arguments, @Nullable FieldType wanted) {
    return binary(
        arguments,
        wanted,
        (a, b) -> capped(wholeDigits(a) + wholeDigits(b) + 1, a.scale() + b.scale()));
  }

  static @Nullable FieldType quotient(List<FieldType> arguments, @Nullable FieldType wanted) {
    return binary(
        arguments,
        wanted,
        (a, b) ->
            capped(wholeDigits(a) + b.scale(), Math.max(MIN_SCALE, a.scale() + b.precision() + 1)));
  }

  static @Nullable FieldType remainder(List<FieldType> arguments, @Nullable FieldType wanted) {
    return binary(
        arguments,
        wanted,
        (a, b) -> capped(Math.min(wholeDigits(a), wholeDigits(b)), Math.max(a.scale(), b.scale())));
  }

  static @Nullable FieldType same(List<FieldType> arguments, @Nullable FieldType wanted) {
    return Signatures.alike(arguments, DecimalTypes::isValid);
  }

  static @Nullable FieldType cast(List<FieldType> arguments, @Nullable FieldType wanted) {
    return Casts.isCastable(arguments.get(0)) && isValid(wanted) ? wanted : null;
  }

  static @Nullable FieldType ofUnscaled(List<FieldType> arguments, @Nullable FieldType wanted) {
    return arguments.get(0).equals(ScalarType.BIGINT) && isValid(wanted) ? wanted : null;
  }

  static @Nullable FieldType unscaled(List<FieldType> arguments, @Nullable FieldType wanted) {
    return isValid(arguments.get(0)) && !Vector.holdsBytes(arguments.get(0))
        ? ScalarType.BIGINT
        : null;
  }

  static boolean sumOverflows(ScalarType a, ScalarType b, ScalarType result) {
    return Math.max(wholeDigits(a), wholeDigits(b)) >= wholeDigits(result);
  }

  static boolean productOverflows(ScalarType a, ScalarType b, ScalarType result) {
    return overflows(wholeDigits(a) + wholeDigits(b), a.scale() + b.scale(), result);
  }

  static boolean castOverflows(ScalarType from, ScalarType to) {
    return from.isFloatingPoint() || overflows(wholeDigits(from), from.scale(), to);
  }

  /** Rounding may carry into one more digit. */
  private static boolean overflows(int wholeDigits, int scale, ScalarType result) {
    return wholeDigits + (scale > result.scale() ? 1 : 0) > wholeDigits(result);
  }

  /** Spark has a setting that allows a negative scale, for which there are no kernels. */
  static boolean isValid(@Nullable FieldType type) {
    return type instanceof ScalarType scalar
        && isDecimal(scalar)
        && scalar.scale() >= 0
        && scalar.precision() <= MAX_PRECISION;
  }

  private static @Nullable FieldType binary(
      List<FieldType> arguments, @Nullable FieldType wanted, BinaryOperator<ScalarType> byDefault) {
    if (!arguments.stream().allMatch(DecimalTypes::isValid)) {
      return null;
    }
    return wanted != null
        ? wanted
        : byDefault.apply((ScalarType) arguments.get(0), (ScalarType) arguments.get(1));
  }

  private static ScalarType capped(int wholeDigits, int scale) {
    return wholeDigits + scale <= MAX_PRECISION
        ? ScalarType.decimal(wholeDigits + scale, scale)
        : ScalarType.decimal(
            MAX_PRECISION, Math.max(MAX_PRECISION - wholeDigits, Math.min(scale, MIN_SCALE)));
  }
}
