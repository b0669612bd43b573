package dev.nestedparquet.nrc.testing.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order of values. */
public final class ValueOrder {
  private ValueOrder() {}

  /**
   * Compares two values of one type. Null comes first, NaN comes last, the zeros are equal, strings
   * go by their UTF-8 bytes, and lists go element by element.
   */
  public static int compare(@Nullable Object left, @Nullable Object right) {
    if (left == null || right == null) {
      return Boolean.compare(left != null, right != null);
    } else if (left instanceof Long a) {
      return a.compareTo((Long) right);
    } else if (left instanceof Double a) {
      return Double.compare(a + 0.0, (Double) right + 0.0);
    } else if (left instanceof BigDecimal a) {
      return a.compareTo((BigDecimal) right);
    } else if (left instanceof String a) {
      return Arrays.compareUnsigned(a.getBytes(UTF_8), ((String) right).getBytes(UTF_8));
    } else if (left instanceof Boolean a) {
      return a.compareTo((Boolean) right);
    } else if (left instanceof LocalDate a) {
      return a.compareTo((LocalDate) right);
    } else if (left instanceof Instant a) {
      return a.compareTo((Instant) right);
    } else if (left instanceof byte[] a) {
      return Arrays.compareUnsigned(a, (byte[]) right);
    }
    return Arrays.compare(
        ((List<?>) left).toArray(), ((List<?>) right).toArray(), ValueOrder::compare);
  }
}
