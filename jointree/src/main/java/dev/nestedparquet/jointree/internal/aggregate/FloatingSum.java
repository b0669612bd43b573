package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Sums floats or doubles, as doubles. */
final class FloatingSum implements Accumulator {

  private double[] sums = {};
  private boolean[] seen = {};

  @Override
  public void reserve(int groups) {
    if (groups > sums.length) {
      sums = Arrays.copyOf(sums, 2 * groups);
      seen = Arrays.copyOf(seen, 2 * groups);
    }
  }

  @Override
  public void add(Vector values, Groups rows) {
    long[] bits = values.values();
    if (rows.areSorted() && !values.mayHaveNulls()) {
      for (int group = 0; group < rows.groupCount(); group++) {
        sums[group] =
            sum(sums[group], bits, rows.sorted(), rows.start(group), rows.start(group + 1));
        seen[group] |= rows.start(group) < rows.start(group + 1);
      }
      return;
    }
    double[] state = sums;
    boolean[] any = seen;
    int[] groups = rows.groups();
    boolean[] nulls = values.nulls();
    for (int i = rows.from(), to = rows.to(); i < to; i++) {
      if (!nulls[i]) {
        state[groups[i]] += Double.longBitsToDouble(bits[i]);
        any[groups[i]] = true;
      }
    }
  }

  /** Adds in the order of the rows, so that it rounds as Spark does. */
  private static double sum(double start, long[] bits, int[] rows, int from, int to) {
    double sum = start;
    for (int i = from; i < to; i++) {
      sum += Double.longBitsToDouble(bits[rows[i]]);
    }
    return sum;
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
