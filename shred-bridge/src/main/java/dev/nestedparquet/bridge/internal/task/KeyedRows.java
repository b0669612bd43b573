package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.jointree.internal.aggregate.GroupTable;
import java.util.stream.IntStream;

/** The numbers of some rows, sorted by their keys' group. A null key is like another null. */
final class KeyedRows {
  /** About what the table takes for one key: for each row at hand, and for each group. */
  private static final int BYTES_PER_ROW = 16;

  private static final int BYTES_PER_GROUP = 48;
  private static final int RANGE = 1 << 13;

  private final GroupTable table;
  private final int groups;
  private final int[] starts;
  private final int[] rows;

  KeyedRows(HeldRows keys, LoopMemory memory) {
    table =
        new GroupTable(
            IntStream.range(0, keys.width()).mapToObj(i -> keys.column(i).fieldType()).toList());
    int[] owners = find(keys, memory);
    groups = table.size();
    starts = memory.rowNumbers(groups + 2L);
    for (int group : owners) {
      starts[group + 2]++;
    }
    for (int i = 2; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    rows = memory.rowNumbers(owners.length);
    for (int row = 0; row < owners.length; row++) {
      rows[starts[owners[row] + 1]++] = row;
    }
  }

  /** The group of each of some rows. One that is not below {@link #groups} has none of ours. */
  int[] find(HeldRows keys, LoopMemory memory) {
    int[] found = memory.rowNumbers(keys.size());
    memory.charge((long) BYTES_PER_ROW * keys.width() * keys.size());
    for (int from = 0; from < found.length; from += RANGE) {
      int before = table.size();
      table.assign(keys::column, from, Math.min(found.length, from + RANGE), found);
      memory.charge((long) BYTES_PER_GROUP * keys.width() * (table.size() - before));
    }
    return found;
  }

  /** Whether the keys that were looked for in vain, which the table keeps, have come to weigh. */
  boolean isCluttered() {
    return table.size() > 2L * groups + RANGE;
  }

  int groups() {
    return groups;
  }

  /** Where a group starts in {@link #rows}, which is where the one before it ends. */
  int start(int group) {
    return starts[group];
  }

  /** The rows, group after group, and rising within each. */
  int[] rows() {
    return rows;
  }
}
