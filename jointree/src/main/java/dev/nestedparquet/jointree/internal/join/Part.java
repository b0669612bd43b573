package dev.nestedparquet.jointree.internal.join;

import java.io.Serializable;
import java.math.BigInteger;

/** A share of a row group: from {@code from} to {@code to} out of {@code whole}. */
public record Part(long from, long to, long whole) implements Serializable {
  public static final Part ALL = new Part(0, 1, 1);

  /** The first of this part's items, out of so many. Parts that meet agree on where. */
  long first(long items) {
    return scale(from, items);
  }

  long end(long items) {
    return scale(to, items);
  }

  boolean isEmpty() {
    return from == to;
  }

  /** This part with each end moved to the nearest edge of so many equal shares. */
  Part roundedTo(long shares) {
    long first = (scale(from, 2 * shares) + 1) / 2;
    long end = (scale(to, 2 * shares) + 1) / 2;
    return end - first == shares ? ALL : new Part(first, end, shares);
  }

  public double share() {
    return (double) (to - from) / whole;
  }

  private long scale(long point, long items) {
    return BigInteger.valueOf(items)
        .multiply(BigInteger.valueOf(point))
        .divide(BigInteger.valueOf(whole))
        .longValue();
  }
}
