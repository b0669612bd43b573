package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A list of each group's values that are not null, in the order of their rows. The values are kept
 * as they come, each with its group, and are sorted by group only when the lists are written.
 */
final class CollectedValues implements Accumulator {
  /** What a value takes beside its bytes: its long, its null, its group, and its sorted copy. */
  private static final int BYTES_PER_VALUE = 12;

  /** Knows the pairs of a group and a value so far, if each is wanted only once. */
  private final @Nullable KeyTable distinct;

  private final Vector values;
  private final Vector sorted;
  private int[] owners = {};
  private int size;
  private int groupCount;
  private int[] pairs = {};

  /** Where each group's values start in {@link #sorted}; null until they are sorted. */
  private int @Nullable [] starts;

  CollectedValues(AggregateCall call) {
    FieldType type = call.argument().fieldType();
    distinct = call.kind() == AggregateCall.Kind.SET ? new KeyTable(type) : null;
    values = new Vector(type, 0);
    sorted = new Vector(type, 0);
  }

  @Override
  public void reserve(int groups) {
    groupCount = Math.max(groupCount, groups);
  }

  @Override
  public void add(Vector input, Groups rows) {
    int from = rows.from();
    int to = rows.to();
    int[] groups = rows.groups();
    boolean[] nulls = input.nulls();
    values.ensureCapacity(size + to - from);
    owners = owners.length < values.capacity() ? Arrays.copyOf(owners, values.capacity()) : owners;
    if (distinct == null) {
      for (int i = from; i < to; i++) {
        if (!nulls[i] && groups[i] != rows.stray()) {
          append(input, i, groups[i]);
        }
      }
      return;
    }
    pairs = pairs.length < to ? new int[groups.length] : pairs;
    System.arraycopy(groups, from, pairs, from, to - from);
    int unseen = distinct.size();
    distinct.assign(input, from, to, pairs, groupCount);
    // New pairs are numbered in the order of their first rows.
    for (int i = from; i < to && unseen < distinct.size(); i++) {
      if (pairs[i] == unseen) {
        unseen++;
        if (!nulls[i] && groups[i] != rows.stray()) {
          append(input, i, groups[i]);
        }
      }
    }
  }

  private void append(Vector input, int row, int group) {
    values.set(size, input, row);
    owners[size++] = group;
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    if (starts == null) {
      starts = sort();
    }
    out.borrow(sorted);
    for (int i = 0; i < count; i++) {
      int start = starts[firstGroup + i];
      out.values()[i] = Vector.reference(start, starts[firstGroup + i + 1] - start);
    }
  }

  private int[] sort() {
    int[] firsts = new int[groupCount + 1];
    for (int i = 0; i < size; i++) {
      firsts[owners[i] + 1]++;
    }
    for (int group = 0; group < groupCount; group++) {
      firsts[group + 1] += firsts[group];
    }
    int[] next = firsts.clone();
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      order[next[owners[i]]++] = i;
    }
    sorted.gather(values, order, size);
    return firsts;
  }

  @Override
  public long bytes() {
    long own =
        values.ownedBytes()
            + (long) BYTES_PER_VALUE * GroupStates.values(values.fieldType()) * size;
    return distinct == null ? own : 3 * own;
  }

  @Override
  public void clear() {
    if (distinct != null) {
      distinct.clear();
    }
    values.reset();
    size = 0;
    groupCount = 0;
    starts = null;
  }
}
