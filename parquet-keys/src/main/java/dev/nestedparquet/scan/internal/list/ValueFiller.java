package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.Entries;
import java.util.List;

/** Fills in the columns of a node. They all have the slots of the one whose entries it is given. */
final class ValueFiller extends Filler {
  /** Reads one column at rising slots, into its vector from an index on. */
  @FunctionalInterface
  interface Appender {
    void append(long[] slots, int count, int at);
  }

  private final List<Appender> columns;
  private final long[] slots;

  ValueFiller(List<Appender> columns, int level, int rowAt, int window) {
    super(level, rowAt);
    this.columns = columns;
    this.slots = new long[window];
  }

  @Override
  void append(Entries entries) {
    int count = dropPlaceholders(entries.slots(), entries.definitions(), entries.size());
    for (Appender column : columns) {
      column.append(slots, count, rows);
    }
    rows += count;
  }

  private int dropPlaceholders(long[] all, int[] definitions, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      slots[kept] = all[i];
      kept += (rowAt - 1 - definitions[i]) >>> 31;
    }
    return kept;
  }
}
