package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.Entries;
import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;

/** Fills in the columns of a node. They all have the slots of the one whose entries it is given. */
final class ValueFiller extends Filler {
  /** The {@code append} of a reader of one column. */
  @FunctionalInterface
  interface Appender {
    int append(long[] slots, int count, Vector out, int at, long maxBytes);
  }

  record Target(Appender reader, Vector out) {}

  private final List<Target> columns;
  private final long[] slots;

  ValueFiller(List<Target> columns, int level, int rowAt, Allowance allowance, int window) {
    super(level, rowAt, allowance);
    this.columns = columns;
    this.slots = new long[window];
  }

  @Override
  void append(Entries entries) {
    int count = dropPlaceholders(entries.slots(), entries.definitions(), entries.size());
    for (Target column : columns) {
      int before = column.out.storedBytes();
      // A reader stops early only beyond what is left, and then spending it fails.
      column.reader.append(slots, count, column.out, rows, allowance.left());
      allowance.spend((long) CopySizes.VALUE_BYTES * count + column.out.storedBytes() - before);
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
