package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.function.Truncation;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.ScalarType;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.zone.ZoneRules;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.DateAdd;
import org.apache.spark.sql.catalyst.expressions.DateDiff;
import org.apache.spark.sql.catalyst.expressions.DateSub;
import org.apache.spark.sql.catalyst.expressions.DayOfMonth;
import org.apache.spark.sql.catalyst.expressions.DayOfWeek;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Hour;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Minute;
import org.apache.spark.sql.catalyst.expressions.Month;
import org.apache.spark.sql.catalyst.expressions.Quarter;
import org.apache.spark.sql.catalyst.expressions.Second;
import org.apache.spark.sql.catalyst.expressions.TimeZoneAwareExpression;
import org.apache.spark.sql.catalyst.expressions.TruncDate;
import org.apache.spark.sql.catalyst.expressions.TruncTimestamp;
import org.apache.spark.sql.catalyst.expressions.UnixTime;
import org.apache.spark.sql.catalyst.expressions.Year;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.unsafe.types.UTF8String;

/** Spark's functions of dates, and those of timestamps in a zone whose offset never changes. */
final class TimeCalls {
  private static final Map<Class<?>, Operator> OF_DATES =
      Map.of(
          Year.class, Operator.YEAR,
          Quarter.class, Operator.QUARTER,
          Month.class, Operator.MONTH,
          DayOfMonth.class, Operator.DAY,
          DayOfWeek.class, Operator.DAY_OF_WEEK,
          DateAdd.class, Operator.DATE_ADD,
          DateSub.class, Operator.DATE_SUB,
          DateDiff.class, Operator.DATE_DIFF);

  private static final Map<Class<?>, Operator> OF_CLOCKS =
      Map.of(
          Hour.class, Operator.HOUR, Minute.class, Operator.MINUTE, Second.class, Operator.SECOND);

  private TimeCalls() {}

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    Operator ofDates = OF_DATES.get(expression.getClass());
    Operator ofClock = OF_CLOCKS.get(expression.getClass());
    if (ofDates != null) {
      return terms.call(ofDates, expression, AnsiMode.ON);
    } else if (ofClock != null) {
      Expression time = expression.children().head();
      return offset(expression, time.dataType())
          .flatMap(offset -> terms.callOnChild(ofClock, expression, time, offset));
    } else if (expression instanceof Cast cast && !cast.isTryCast()) {
      return cast(cast, terms);
    } else if (expression instanceof TruncDate trunc) {
      return unit(trunc.format())
          .filter(Truncation::spansDays)
          .flatMap(
              unit -> terms.callOnChild(Operator.TRUNCATE_DATE, trunc, trunc.date(), name(unit)));
    } else if (expression instanceof TruncTimestamp trunc) {
      return unit(trunc.format())
          .flatMap(
              unit ->
                  offset(trunc, expression.dataType())
                      .flatMap(
                          offset ->
                              terms.callOnChild(
                                  Operator.TRUNCATE_TIMESTAMP,
                                  trunc,
                                  trunc.timestamp(),
                                  name(unit),
                                  offset)));
    } else if (expression instanceof UnixTime unix && isTimestamp(unix.left().dataType())) {
      // The format is only there for strings.
      return unix.right() instanceof Literal format && format.value() != null
          ? terms.callOnChild(Operator.UNIX_SECONDS, unix, unix.left())
          : Optional.empty();
    }
    return Optional.empty();
  }

  private static Optional<ScanTerm> cast(Cast cast, TermTranslator terms) {
    DataType from = cast.child().dataType();
    if (from instanceof DateType && isTimestamp(cast.dataType())) {
      return offset(cast, cast.dataType())
          .flatMap(offset -> terms.callOnChild(Operator.TO_TIMESTAMP, cast, cast.child(), offset));
    }
    return isTimestamp(from) && cast.dataType() instanceof DateType
        ? offset(cast, from)
            .flatMap(offset -> terms.callOnChild(Operator.TO_DATE, cast, cast.child(), offset))
        : Optional.empty();
  }

  private static boolean isTimestamp(DataType type) {
    return type instanceof TimestampType || type instanceof TimestampNTZType;
  }

  private static Optional<Constant> offset(Expression expression, DataType timestamp) {
    ZoneRules rules = ((TimeZoneAwareExpression) expression).zoneIdForType(timestamp).getRules();
    return rules.isFixedOffset()
        ? Optional.of(
            Constant.of(
                ScalarType.BIGINT, rules.getOffset(Instant.EPOCH).getTotalSeconds() * 1_000_000L))
        : Optional.empty();
  }

  /** Spark has several names for some units. */
  private static Optional<Truncation> unit(Expression format) {
    if (!(format instanceof Literal literal && literal.value() instanceof UTF8String name)) {
      return Optional.empty();
    }
    int level = DateTimeUtils.parseTruncLevel(name);
    return Stream.of(Truncation.values())
        .filter(unit -> DateTimeUtils.parseTruncLevel(UTF8String.fromString(unit.name())) == level)
        .findFirst();
  }

  private static Constant name(Truncation unit) {
    return Constant.ofBytes(ScalarType.STRING, unit.name().getBytes(StandardCharsets.UTF_8));
  }
}
