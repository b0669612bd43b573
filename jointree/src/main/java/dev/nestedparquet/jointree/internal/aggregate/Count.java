package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Counts the values that are not null. */
final class Count implements Accumulator {
  private final boolean grouped;
  private long[] counts = {};

  Count(GroupTable table) {
    grouped = table.hasKeys();
  }

  @Override
  public void reserve(int groups) {
    counts = groups > counts.length ? Arrays.copyOf(counts, 2 * groups) : counts;
  }

  @Override
  public void add(Vector values, int[] groups, int from, int to) {
    long[] state = counts;
    if (values.mayHaveNulls()) {
      boolean[] nulls = values.nulls();
      for (int i = from; i < to; i++) {
        state[groups[i]] += nulls[i] ? 0 : 1;
      }
    } else if (grouped) {
      for (int i = from; i < to; i++) {
        state[groups[i]]++;
      }
    } else {
      state[0] += to - from;
    }
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    System.arraycopy(counts, firstGroup, out.values(), 0, count);
  }

  @Override
  public void clear() {
    Arrays.fill(counts, 0);
  }
}
