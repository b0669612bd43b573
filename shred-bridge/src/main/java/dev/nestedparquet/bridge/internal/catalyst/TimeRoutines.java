package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.internal.core.ArgumentRules;
import dev.nestedparquet.nrc.internal.core.ValueText;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * What the language does with times and Spark does not. Generated code calls these by name. A date
 * is its days since 1970, and a timestamp its microseconds.
 */
public final class TimeRoutines {
  private TimeRoutines() {}

  /** Spark's own addition wraps around. */
  public static int addDays(int date, long days) {
    if (days > (long) Integer.MAX_VALUE - date || days < (long) Integer.MIN_VALUE - date) {
      throw new ArithmeticException(
          "overflow: %s + %d does not fit a date".formatted(LocalDate.ofEpochDay(date), days));
    }
    return (int) (date + days);
  }

  /** Spark gives null for a unit that it does not know. */
  public static UTF8String unit(UTF8String text) {
    return UTF8String.fromString(ArgumentRules.unit(text.toString()));
  }

  /** Where the text spells no date, this fails if it is strict, and otherwise gives null. */
  public static @Nullable Integer date(UTF8String text, boolean strict) {
    Instant instant = ValueText.timestamp(text.toString());
    if (instant != null) {
      return (int) LocalDate.ofInstant(instant, ZoneOffset.UTC).toEpochDay();
    } else if (strict) {
      throw TextRoutines.unreadable(text, ValueText.A_DATE, "tryDate");
    }
    return null;
  }

  public static @Nullable Long timestamp(UTF8String text, boolean strict) {
    Instant instant = ValueText.timestamp(text.toString());
    if (instant != null) {
      return DateTimeUtils.instantToMicros(instant);
    } else if (strict) {
      throw TextRoutines.unreadable(text, ValueText.A_TIMESTAMP, "tryTimestamp");
    }
    return null;
  }
}
