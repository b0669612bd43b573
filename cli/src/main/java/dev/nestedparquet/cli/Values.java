package dev.nestedparquet.cli;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values as text, the same in every format. A value is a boolean, a number, a string, bytes, a
 * {@code java.time} value, a list, or a map, which also stands for a struct.
 */
final class Values {
  private static final double SMALLEST_PLAIN = 1e-6;
  private static final double LARGEST_PLAIN = 1e16;

  private Values() {}

  static String text(Object value) {
    if (value instanceof Double || value instanceof Float) {
      return floatingPoint((Number) value);
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    } else if (value instanceof LocalDateTime dateTime) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime);
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    } else if (value instanceof List || value instanceof Map) {
      return json(value);
    }
    return value.toString();
  }

  static String json(Object value) {
    return json(value, "");
  }

  /** JSON with a mark on both sides of each finite floating-point number. */
  static String json(Object value, String mark) {
    StringBuilder json = new StringBuilder();
    appendJson(value, mark, json);
    return json.toString();
  }

  private static void appendJson(@Nullable Object value, String mark, StringBuilder json) {
    if (value == null || value instanceof Boolean) {
      json.append(value);
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      String around = number instanceof Double || number instanceof Float ? mark : "";
      json.append(around).append(text(number)).append(around);
    } else if (value instanceof List<?> list) {
      json.append('[');
      for (int index = 0; index < list.size(); index++) {
        appendJson(list.get(index), mark, json.append(index == 0 ? "" : ","));
      }
      json.append(']');
    } else if (value instanceof Map<?, ?> map) {
      String separator = "";
      json.append('{');
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        appendJson(text(entry.getKey()), mark, json.append(separator));
        appendJson(entry.getValue(), mark, json.append(':'));
        separator = ",";
      }
      json.append('}');
    } else {
      JsonStringEncoder.getInstance().quoteAsString(text(value), json.append('"'));
      json.append('"');
    }
  }

  /** Java's digits, but with an exponent only for the very large and the very small. */
  private static String floatingPoint(Number number) {
    String digits = number.toString();
    double size = Math.abs(number.doubleValue());
    if (digits.indexOf('E') < 0 || size < SMALLEST_PLAIN || size >= LARGEST_PLAIN) {
      return digits;
    }
    BigDecimal plain = new BigDecimal(digits).stripTrailingZeros();
    return plain.setScale(Math.max(1, plain.scale())).toPlainString();
  }
}
