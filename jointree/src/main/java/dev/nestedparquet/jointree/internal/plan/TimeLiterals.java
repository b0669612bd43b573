package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.NestedParquetException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.function.Function;

/** Reads dates and times as SQL and ISO 8601 write them. */
public final class TimeLiterals {
  private static final DateTimeFormatter TIMESTAMP =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .optionalStart()
          .appendLiteral('T')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .optionalStart()
          .parseLenient()
          .appendOffset("+HH", "Z")
          .optionalEnd()
          .optionalEnd()
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private TimeLiterals() {}

  public static LocalDate date(String text) {
    return parse(text, LocalDate::parse, "date", "2024-01-31");
  }

  public static LocalTime time(String text) {
    return parse(text, LocalTime::parse, "time", "23:59:00");
  }

  /** A date, perhaps with a time. It is in UTC unless it has an offset. */
  public static Instant timestamp(String text) {
    return parse(
        text,
        plain -> OffsetDateTime.parse(plain.replace(' ', 'T'), TIMESTAMP).toInstant(),
        "timestamp",
        "2024-01-31 23:59:00");
  }

  private static <T> T parse(String text, Function<String, T> parser, String what, String example) {
    try {
      return parser.apply(text.strip());
    } catch (DateTimeException malformed) {
      throw new NestedParquetException(
          "'%s' is no %s. Write one like '%s'.".formatted(text, what, example), malformed);
    }
  }
}
