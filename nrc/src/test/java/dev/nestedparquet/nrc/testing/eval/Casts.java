package dev.nestedparquet.nrc.testing.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The conversions, on values that are not null. */
final class Casts {
  private static final DateTimeFormatter TIMESTAMP =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu-MM-dd HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 6, true)
          .toFormatter(Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private static final DateTimeFormatter WRITTEN =
      new DateTimeFormatterBuilder()
          .appendPattern("uuuu-M-d[ H:mm[:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .appendPattern("][ ][XXX][X]]")
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private Casts() {}

  static Object cast(Object value, Type type) {
    if (type == Primitive.STRING) {
      return text(value);
    } else if (type == Primitive.DATE) {
      return LocalDate.ofInstant(instant(value), ZoneOffset.UTC);
    } else if (type == Primitive.TIMESTAMP) {
      return instant(value);
    } else if (value instanceof Boolean truth) {
      return cast(truth ? 1L : 0L, type);
    } else if (type instanceof Type.Decimal) {
      return ScalarFunctions.fit(new BigDecimal(value.toString().trim()), type);
    } else if (value instanceof String text) {
      return type == Primitive.INT ? (Object) Long.parseLong(text.trim()) : parseReal(text.trim());
    }
    return type == Primitive.REAL
        ? (Object) ((Number) value).doubleValue()
        : ScalarFunctions.round(value, RoundingMode.DOWN);
  }

  static @Nullable Object tryCast(Object value, Type type) {
    try {
      return cast(value, type);
    } catch (ArithmeticException | NumberFormatException | DateTimeException failure) {
      return null;
    }
  }

  private static Instant instant(Object value) {
    if (value instanceof String text) {
      String plain = text.trim().replace("UTC", "Z").replace('T', ' ');
      return WRITTEN.parse(plain, Instant::from).truncatedTo(ChronoUnit.MICROS);
    }
    return value instanceof LocalDate date
        ? date.atStartOfDay().toInstant(ZoneOffset.UTC)
        : (Instant) value;
  }

  private static Object parseReal(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> Double.parseDouble(text);
    };
  }

  private static String text(Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof Instant instant) {
      return TIMESTAMP.format(instant);
    }
    return value instanceof byte[] bytes ? new String(bytes, UTF_8) : value.toString();
  }
}
