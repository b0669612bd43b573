package dev.nestedparquet.jointree;

import static dev.nestedparquet.schema.internal.Decimals.MAX_PRECISION;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.ScalarType.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Gives the constants of {@link Term}s their types, and widens operands to meet. */
final class Coercions {

  private Coercions() {}

  static Constant literal(Object constant) {
    if (constant instanceof Boolean value) {
      return value ? Constant.TRUE : Constant.FALSE;
    } else if (constant instanceof Integer
        || constant instanceof Short
        || constant instanceof Byte) {
      return Constant.of(ScalarType.INT, ((Number) constant).longValue());
    } else if (constant instanceof Long value) {
      return Constant.of(ScalarType.BIGINT, value);
    } else if (constant instanceof Float value) {
      return Constant.ofDouble(ScalarType.of(Kind.FLOAT), value);
    } else if (constant instanceof Double value) {
      return Constant.ofDouble(ScalarType.DOUBLE, value);
    } else if (constant instanceof BigDecimal value) {
      int scale = Math.max(0, value.scale());
      return Constant.ofDecimal(ScalarType.decimal(Math.max(MAX_PRECISION, scale), scale), value);
    } else if (constant instanceof String value) {
      return Constant.ofBytes(ScalarType.STRING, value.getBytes(StandardCharsets.UTF_8));
    } else if (constant instanceof byte[] value) {
      return Constant.ofBytes(ScalarType.of(Kind.BINARY), value);
    } else if (constant instanceof LocalDate value) {
      return Constant.of(ScalarType.of(Kind.DATE), value.toEpochDay());
    } else if (constant instanceof LocalTime value) {
      return Constant.of(ScalarType.of(Kind.TIME), value.toNanoOfDay());
    } else if (constant instanceof LocalDateTime value) {
      return Constant.of(
          ScalarType.of(Kind.TIMESTAMP_NTZ), micros(value.toInstant(ZoneOffset.UTC)));
    } else if (constant instanceof Instant value) {
      return Constant.of(ScalarType.of(Kind.TIMESTAMP), micros(value));
    }
    throw new NestedParquetException("'" + constant + "' is of no type that a constant can have.");
  }

  private static long micros(Instant instant) {
    try {
      return Math.addExact(
          Math.multiplyExact(instant.getEpochSecond(), 1_000_000L),
          instant.getLong(ChronoField.MICRO_OF_SECOND));
    } catch (ArithmeticException overflow) {
      throw new NestedParquetException(instant + " is out of the range of a timestamp.", overflow);
    }
  }

  static ScanTerm call(Operator operator, List<ScanTerm> operands) {
    return call(operator, operands, /* exact= */ false);
  }

  /** The call. If it is exact, integers that meet a decimal constant do not become doubles. */
  static ScanTerm call(Operator operator, List<ScanTerm> operands, boolean exact) {
    // The condition of an IF keeps its type; the branches meet.
    int first = operator == Operator.IF ? 1 : 0;
    List<ScanTerm> typed = new ArrayList<>();
    operands
        .subList(0, first)
        .forEach(test -> typed.add(NullCoercions.orNullOf(ScalarType.BOOLEAN, test)));
    typed.addAll(
        TimeCoercions.meet(NullCoercions.meet(operator, operands.subList(first, operands.size()))));
    return NullCoercions.fold(widen(operator, typed, first, exact));
  }

  private static ScanTerm widen(
      Operator operator, List<ScanTerm> operands, int first, boolean exact) {
    List<ScanTerm> meeting = operands.subList(first, operands.size());
    ScalarType type = operator == Operator.DIVIDE ? ScalarType.DOUBLE : commonType(meeting);
    if (operator.isComparison() || operator == Operator.IN) {
      // Statistics say nothing about a column under a cast, so constants give way where they can.
      ScalarType left = operands.get(0).type();
      type = operands.stream().skip(1).allMatch(operand -> fits(operand, left)) ? left : type;
    }
    List<ScanTerm> arguments = new ArrayList<>(operands.subList(0, first));
    for (ScanTerm operand : meeting) {
      arguments.add(convert(operand, type));
    }
    boolean withDecimals =
        meeting.stream().allMatch(operand -> isNumber(operand.type()))
            && meeting.stream().anyMatch(operand -> operand.type().kind() == Kind.DECIMAL);
    boolean staysDecimal = exact && withDecimals && type.equals(ScalarType.DOUBLE);
    return Call.of(operator, arguments)
        .filter(inDoubles -> !staysDecimal)
        .or(
            () ->
                withDecimals
                    ? DecimalCoercions.call(operator, operands.subList(0, first), meeting)
                    : Optional.empty())
        .orElseThrow(
            () ->
                new NestedParquetException(
                    "Cannot compute %s of %s."
                        .formatted(
                            operator.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                            operands.stream()
                                .map(operand -> operand + " (" + operand.type() + ")")
                                .collect(Collectors.joining(" and ")))));
  }

  private static boolean fits(ScanTerm operand, ScalarType type) {
    return operand instanceof Constant literal
        && literal.type().isIntegral()
        && type.isIntegral()
        && literal.bits() << Vector.unusedBits(type) >> Vector.unusedBits(type) == literal.bits();
  }

  private static ScalarType commonType(List<ScanTerm> operands) {
    ScalarType common = operands.get(0).type();
    for (ScanTerm operand : operands) {
      ScalarType type = operand.type();
      if (type.kind() == Kind.DECIMAL && !(operand instanceof Constant)) {
        return type;
      }
      if (type.isIntegral() && common.isIntegral()) {
        common = type.kind().compareTo(common.kind()) > 0 ? type : common;
      } else if (!type.equals(common) && isNumber(type) && isNumber(common)) {
        common = ScalarType.DOUBLE;
      }
    }
    return common;
  }

  private static boolean isNumber(ScalarType type) {
    return type.isIntegral() || type.isFloatingPoint() || type.kind() == Kind.DECIMAL;
  }

  /** The operand as that type; or as it is, if it cannot be, for the call to refuse. */
  private static ScanTerm convert(ScanTerm operand, ScalarType type) {
    if (NullCoercions.isNull(operand)) {
      return Constant.ofNull(type);
    }
    if (!(operand instanceof Constant literal)
        || !isNumber(literal.type())
        || literal.type().equals(type)) {
      return Call.cast(operand, type).orElse(operand);
    }
    double asDouble = Double.longBitsToDouble(literal.bits());
    if (literal.type().isFloatingPoint()
        && (type.isFloatingPoint() || !Double.isFinite(asDouble))) {
      return Constant.ofDouble(ScalarType.DOUBLE, asDouble);
    }
    BigDecimal exact =
        literal.type().isFloatingPoint()
            ? BigDecimal.valueOf(asDouble)
            : literal.repeat(1).decimal(0);
    if (type.isFloatingPoint()) {
      return Constant.ofDouble(type, exact.doubleValue());
    }
    if (type.isIntegral()) {
      return Constant.of(type, literal.bits());
    }
    boolean fits =
        type.kind() == Kind.DECIMAL
            && exact.stripTrailingZeros().scale() <= type.scale()
            && exact.setScale(type.scale(), RoundingMode.UNNECESSARY).precision()
                <= type.precision();
    return fits ? Constant.ofDecimal(type, exact) : operand;
  }
}
