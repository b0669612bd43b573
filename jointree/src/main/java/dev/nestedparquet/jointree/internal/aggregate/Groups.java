package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import java.util.Arrays;

/**
 * A range of a batch's rows, and the group of each. While groups are few, the rows are also sorted
 * by group, once for all aggregates: each can then keep a group's state in a register, where it
 * would otherwise wait for its own last store at nearly every row.
 */
final class Groups {
  private static final int MAX_SORTED_GROUPS = 32;

  private int[] groups = {};
  private int from;
  private int to;
  private int groupCount;
  private int stray;

  private int[] sorted = {};
  private final int[] starts = new int[MAX_SORTED_GROUPS + 1];
  private boolean sortPending;

  /** Finds the groups of some rows, adding the new ones to the table. */
  void assign(GroupTable table, BatchReader batch, int first, int end) {
    start(first, end);
    table.assign(batch::column, first, end, groups);
    groupCount = table.size();
  }

  /** Finds the groups of some rows. Those that the table lacks count as one more, after its own. */
  void assignKnown(GroupTable table, BatchReader batch, int first, int end) {
    start(first, end);
    for (int row = first; row < end; row++) {
      int group = table.find(batch, row);
      groups[row] = group == KeyTable.NONE ? table.size() : group;
    }
    stray = table.size();
    groupCount = table.size() + 1;
  }

  /** Makes each of the first rows a group of its own. */
  void assignSingly(int count) {
    start(0, count);
    Arrays.setAll(groups, row -> row);
    groupCount = count;
  }

  private void start(int first, int end) {
    if (groups.length < end) {
      groups = new int[2 * end];
      sorted = new int[2 * end];
    }
    from = first;
    to = end;
    stray = KeyTable.NONE;
    sortPending = true;
  }

  /** By row of the batch, its group; valid from {@link #from} up to {@link #to}. */
  int[] groups() {
    return groups;
  }

  int from() {
    return from;
  }

  int to() {
    return to;
  }

  int groupCount() {
    return groupCount;
  }

  /** The group of the rows that have none yet, whose state is never given out; or none. */
  int stray() {
    return stray;
  }

  /** Whether {@link #sorted} and {@link #start} may be used. */
  boolean areSorted() {
    if (sortPending && groupCount <= MAX_SORTED_GROUPS) {
      sort();
      sortPending = false;
    }
    return !sortPending;
  }

  /** The rows, group after group, and rising within each. */
  int[] sorted() {
    return sorted;
  }

  /** Where a group's rows start in {@link #sorted}, which is where those of the one before end. */
  int start(int group) {
    return starts[group];
  }

  private void sort() {
    if (groupCount == 1) {
      for (int i = from; i < to; i++) {
        sorted[i - from] = i;
      }
      starts[1] = to - from;
      return;
    }
    // A counter waits for its own last store, so the two halves of the rows take turns with their
    // own.
    int half = (to - from) / 2;
    int middle = from + half;
    int[] early = new int[groupCount];
    int[] late = new int[groupCount];
    for (int i = from; i < middle; i++) {
      early[groups[i]]++;
      late[groups[i + half]]++;
    }
    if (middle + half < to) {
      late[groups[to - 1]]++;
    }
    for (int group = 0; group < groupCount; group++) {
      starts[group + 1] = starts[group] + early[group] + late[group];
      late[group] = starts[group] + early[group];
      early[group] = starts[group];
    }
    for (int i = from; i < middle; i++) {
      sorted[early[groups[i]]++] = i;
      sorted[late[groups[i + half]]++] = i + half;
    }
    if (middle + half < to) {
      sorted[late[groups[to - 1]]] = to - 1;
    }
  }
}
