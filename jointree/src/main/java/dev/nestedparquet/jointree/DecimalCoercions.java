package dev.nestedparquet.jointree;

import static dev.nestedparquet.schema.internal.Decimals.MAX_PRECISION;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.DecimalTypes;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Spark's rules for a call on numbers of which at least one is a decimal. */
final class DecimalCoercions {
  /** Spark gives a bigint one digit more than it needs. */
  private static final int BIGINT_DIGITS = 20;

  private DecimalCoercions() {}

  /** A constant with just the digits of its value. */
  static Constant literal(BigDecimal value) {
    int scale = Math.max(0, value.scale());
    long precision = Math.max((long) value.precision() - value.scale() + scale, scale);
    if (precision > MAX_PRECISION) {
      throw new NestedParquetException(
          "%s has more than the %d digits of a decimal.".formatted(value, MAX_PRECISION));
    }
    return Constant.ofDecimal(ScalarType.decimal((int) precision, scale), value);
  }

  /** The call on some leading arguments, which stay as they are, and on numbers that must meet. */
  static Optional<ScanTerm> call(
      Operator operator, List<ScanTerm> leading, List<ScanTerm> numbers) {
    List<ScanTerm> arguments = new ArrayList<>(leading);
    if (numbers.stream().anyMatch(number -> number.type().isFloatingPoint())) {
      numbers.forEach(number -> arguments.add(toDouble(number)));
      return Call.of(operator, arguments);
    }
    List<ScalarType> types = numbers.stream().map(number -> decimalType(number, operator)).toList();
    if (types.stream().anyMatch(type -> type.precision() > MAX_PRECISION)) {
      return Optional.empty();
    }
    boolean isArithmetic = operator.onDecimals() != operator;
    ScalarType common = commonType(types);
    for (int i = 0; i < numbers.size(); i++) {
      arguments.add(toDecimal(numbers.get(i), isArithmetic ? types.get(i) : common));
    }
    return Call.of(operator.onDecimals(), arguments);
  }

  /** A constant has the digits of its value, unless it is an integer among alternatives. */
  private static ScalarType decimalType(ScanTerm number, Operator operator) {
    ScalarType type = number.type();
    boolean isAlternative = operator == Operator.IF || operator == Operator.IN;
    if (number instanceof Constant constant
        && !constant.isNull()
        && !(isAlternative && type.isIntegral())) {
      return ScalarType.decimal(
          Math.max(valueOf(constant).precision(), type.scale()), type.scale());
    } else if (type.isIntegral()) {
      return ScalarType.decimal(
          type.equals(ScalarType.BIGINT) ? BIGINT_DIGITS : DecimalTypes.wholeDigits(type), 0);
    }
    return type;
  }

  /** Where the digits do not suffice, those after the point give way. */
  private static ScalarType commonType(List<ScalarType> types) {
    int whole = types.stream().mapToInt(DecimalTypes::wholeDigits).max().orElseThrow();
    int scale =
        Math.min(
            MAX_PRECISION - whole, types.stream().mapToInt(ScalarType::scale).max().orElseThrow());
    return ScalarType.decimal(whole + scale, scale);
  }

  private static ScanTerm toDecimal(ScanTerm number, ScalarType type) {
    if (NullCoercions.isNull(number)) {
      return Constant.ofNull(type);
    }
    return number instanceof Constant constant
        ? Constant.ofDecimal(type, valueOf(constant).setScale(type.scale(), RoundingMode.HALF_UP))
        : cast(Operator.TO_DECIMAL, number, type);
  }

  private static ScanTerm toDouble(ScanTerm number) {
    if (NullCoercions.isNull(number)) {
      return Constant.ofNull(ScalarType.DOUBLE);
    } else if (number instanceof Constant constant) {
      return constant.type().isFloatingPoint()
          ? Constant.of(ScalarType.DOUBLE, constant.bits())
          : Constant.ofDouble(ScalarType.DOUBLE, valueOf(constant).doubleValue());
    }
    return cast(Operator.CAST, number, ScalarType.DOUBLE);
  }

  private static ScanTerm cast(Operator cast, ScanTerm number, ScalarType type) {
    return number.type().equals(type)
        ? number
        : Call.of(cast, List.of(number), type, AnsiMode.ON).orElseThrow();
  }

  private static BigDecimal valueOf(Constant constant) {
    return constant.repeat(1).decimal(0);
  }
}
