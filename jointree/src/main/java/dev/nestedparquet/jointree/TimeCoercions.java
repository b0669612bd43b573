package dev.nestedparquet.jointree;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TimeLiterals;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.ScalarType.Kind;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;

/**
 * Lets dates and times meet, with UTC as the time zone. A date meets a timestamp as its midnight,
 * and a constant string is read as what it meets.
 */
final class TimeCoercions {
  private static final Constant UTC = Constant.of(ScalarType.BIGINT, 0);

  /** Timestamps go before dates, and then columns before constants. */
  private static final Comparator<ScanTerm> PRECEDENCE =
      Comparator.comparing((ScanTerm term) -> !isTimestamp(term.type()))
          .thenComparing(term -> term instanceof Constant);

  private TimeCoercions() {}

  /** The operands in one type, as far as they are dates and times. The others stay as they are. */
  static List<ScanTerm> meet(List<ScanTerm> operands) {
    return operands.stream()
        .filter(operand -> isTemporal(operand.type()))
        .min(PRECEDENCE)
        .map(first -> operands.stream().map(operand -> convert(operand, first.type())).toList())
        .orElse(operands);
  }

  private static ScanTerm convert(ScanTerm operand, ScalarType type) {
    Kind kind = operand.type().kind();
    if (!(operand instanceof Constant constant)) {
      return kind == Kind.DATE && isTimestamp(type)
          ? Call.of(Operator.TO_TIMESTAMP, List.of(operand, UTC), type, AnsiMode.ON).orElseThrow()
          : operand;
    }
    if (constant.isNull()) {
      return Constant.ofNull(type);
    } else if (kind == Kind.STRING) {
      return as(type, parse(new String(constant.bytes(), UTF_8), type));
    } else if (kind == Kind.DATE && isTimestamp(type)) {
      return as(
          type, LocalDate.ofEpochDay(constant.bits()).atStartOfDay().toInstant(ZoneOffset.UTC));
    }
    return isTimestamp(operand.type()) ? Constant.of(type, constant.bits()) : operand;
  }

  private static Object parse(String text, ScalarType type) {
    return switch (type.kind()) {
      case DATE -> TimeLiterals.date(text);
      case TIME -> TimeLiterals.time(text);
      default -> TimeLiterals.timestamp(text);
    };
  }

  private static Constant as(ScalarType type, Object value) {
    return Constant.of(type, Coercions.literal(value).bits());
  }

  private static boolean isTemporal(ScalarType type) {
    return isTimestamp(type) || type.kind() == Kind.DATE || type.kind() == Kind.TIME;
  }

  private static boolean isTimestamp(ScalarType type) {
    return type.kind() == Kind.TIMESTAMP || type.kind() == Kind.TIMESTAMP_NTZ;
  }
}
