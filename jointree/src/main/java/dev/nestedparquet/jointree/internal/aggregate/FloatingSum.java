package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Sums floats or doubles, as doubles. */
final class FloatingSum implements Accumulator {
  private final boolean grouped;
  private double[] sums = {};
  private boolean[] seen = {};

  FloatingSum(GroupTable table) {
    grouped = table.hasKeys();
  }

  @Override
  public void reserve(int groups) {
    if (groups > sums.length) {
      sums = Arrays.copyOf(sums, 2 * groups);
      seen = Arrays.copyOf(seen, 2 * groups);
    }
  }

  @Override
  public void add(Vector values, int[] groups, int from, int to) {
    long[] bits = values.values();
    if (!grouped && !values.mayHaveNulls()) {
      double sum = sums[0];
      for (int i = from; i < to; i++) {
        sum += Double.longBitsToDouble(bits[i]);
      }
      sums[0] = sum;
      seen[0] |= from < to;
      return;
    }
    double[] state = sums;
    boolean[] any = seen;
    boolean[] nulls = values.nulls();
    for (int i = from; i < to; i++) {
      if (!nulls[i]) {
        state[groups[i]] += Double.longBitsToDouble(bits[i]);
        any[groups[i]] = true;
      }
    }
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    for (int i = 0; i < count; i++) {
      out.values()[i] = Double.doubleToRawLongBits(sums[firstGroup + i]);
      if (!seen[firstGroup + i]) {
        out.writableNulls()[i] = true;
      }
    }
  }

  @Override
  public void clear() {
    Arrays.fill(sums, 0);
    Arrays.fill(seen, false);
  }
}
