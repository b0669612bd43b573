package dev.nestedparquet.nrc.internal.core;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads decimals and timestamps from text, for literals and conversions alike. */
public final class ValueText {
  /** What an error says that it expected. */
  public static final String A_DATE = "a date such as \"1995-03-15\"";

  public static final String A_TIMESTAMP =
      "a timestamp such as \"1995-03-15 08:30:00\" or \"1995-03-15T08:30:00.25+02:00\"";

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d++(?:\\.\\d*+)?|\\.\\d++)(?:[eE][+-]?\\d{1,4})?");
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(?<year>\\d{4})-(?<month>\\d\\d?)-(?<day>\\d\\d?)"
              + "(?:[T ](?<hour>\\d\\d?):(?<minute>\\d\\d)"
              + "(?::(?<second>\\d\\d)(?:\\.(?<fraction>\\d{1,9}))?)?"
              + "(?: ?(?:Z|UTC|(?<offset>[+-]\\d\\d(?::?\\d\\d)?)))?)?");

  private ValueText() {}

  /** The number that the text spells, or null. */
  public static @Nullable BigDecimal decimal(String text) {
    String trimmed = text.trim();
    return DECIMAL.matcher(trimmed).matches() ? new BigDecimal(trimmed) : null;
  }

  /**
   * The instant that the text spells, to the microsecond, or null. Without a time it is midnight,
   * and without an offset in UTC.
   */
  public static @Nullable Instant timestamp(String text) {
    Matcher parts = TIMESTAMP.matcher(text.trim());
    if (!parts.matches()) {
      return null;
    }
    String micros = Objects.requireNonNullElse(parts.group("fraction"), "") + "000000";
    try {
      return LocalDate.of(number(parts, "year"), number(parts, "month"), number(parts, "day"))
          .atTime(number(parts, "hour"), number(parts, "minute"), number(parts, "second"))
          .toInstant(ZoneOffset.of(Objects.requireNonNullElse(parts.group("offset"), "Z")))
          .plus(Integer.parseInt(micros.substring(0, 6)), ChronoUnit.MICROS);
    } catch (DateTimeException outOfRange) {
      return null;
    }
  }

  private static int number(Matcher parts, String name) {
    String digits = parts.group(name);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
