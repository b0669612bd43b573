package dev.nestedparquet.jmh;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A query's rows, in order, with each value as text. */
record Answer(List<List<String>> rows) {
  /** Engines add floating-point numbers in different orders. */
  private static final double TOLERANCE = 1e-9;

  private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

  static Answer of(List<? extends List<?>> rows) {
    return new Answer(rows.stream().map(row -> row.stream().map(Answer::text).toList()).toList());
  }

  /** A decimal is marked, so that it is not taken for a fraction that may differ. */
  private static String text(@Nullable Object value) {
    return value instanceof BigDecimal decimal
        ? decimal.toPlainString() + "BD"
        : String.valueOf(value);
  }

  /** Whether all values are equal; fractions, to nine digits. */
  boolean matches(Answer other) {
    return rows.size() == other.rows.size()
        && IntStream.range(0, rows.size())
            .allMatch(row -> matches(rows.get(row), other.rows.get(row)));
  }

  private static boolean matches(List<String> left, List<String> right) {
    return left.size() == right.size()
        && IntStream.range(0, left.size()).allMatch(at -> matches(left.get(at), right.get(at)));
  }

  private static boolean matches(String left, String right) {
    if (!FRACTION.matcher(left).matches() || !FRACTION.matcher(right).matches()) {
      return left.equals(right);
    }
    double expected = Double.parseDouble(left);
    return Math.abs(expected - Double.parseDouble(right)) <= TOLERANCE * Math.abs(expected);
  }
}
