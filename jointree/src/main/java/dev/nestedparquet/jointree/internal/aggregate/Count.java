package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Counts the values that are not null. */
final class Count implements Accumulator {

  private long[] counts = {};

  @Override
  public void reserve(int groups) {
    counts = groups > counts.length ? Arrays.copyOf(counts, 2 * groups) : counts;
  }

  @Override
  public void add(Vector values, Groups rows) {
    if (rows.areSorted() && !values.mayHaveNulls()) {
      for (int group = 0; group < rows.groupCount(); group++) {
        counts[group] += rows.start(group + 1) - rows.start(group);
      }
      return;
    }
    long[] state = counts;
    int[] groups = rows.groups();
    boolean[] nulls = values.nulls();
    for (int i = rows.from(), to = rows.to(); i < to; i++) {
      state[groups[i]] += nulls[i] ? 0 : 1;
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
