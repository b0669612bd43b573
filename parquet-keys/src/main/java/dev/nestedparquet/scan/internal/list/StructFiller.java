package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.Entries;
import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;

/** Fills in the nulls of a struct that each row of a node has, or is. */
final class StructFiller extends Filler {
  private final Vector out;
  private final int presentAt;

  StructFiller(Vector out, int level, int rowAt, int presentAt, Allowance allowance) {
    super(level, rowAt, allowance);
    this.out = out;
    this.presentAt = presentAt;
  }

  @Override
  void append(Entries entries) {
    int[] repetitions = entries.repetitions();
    int[] definitions = entries.definitions();
    int count = entries.size();
    int found = 0;
    int present = 0;
    for (int i = 0; i < count; i++) {
      found += startsRow(repetitions[i], definitions[i], level, rowAt);
      present += startsRow(repetitions[i], definitions[i], level, presentAt);
    }
    allowance.spend((long) CopySizes.VALUE_BYTES * found);
    out.ensureCapacity(rows + found);
    if (present < found) {
      boolean[] nulls = out.writableNulls();
      for (int i = 0, row = rows, end = rows + found; row < end; i++) {
        nulls[row] = definitions[i] < presentAt;
        row += startsRow(repetitions[i], definitions[i], level, rowAt);
      }
    }
    rows += found;
  }
}
