package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;

/** Copies a reader's batches, which it reuses, and joins the small ones that a filter leaves. */
final class BatchCollector {
  private static final int ENOUGH_ROWS = 2048;

  private final BatchReader reader;
  private final int width;
  private List<Vector> columns = new ArrayList<>();

  BatchCollector(BatchReader reader, int width) {
    this.reader = reader;
    this.width = width;
  }

  /** Fills new vectors, and returns their rows; 0 at the end. */
  int collect() {
    columns = new ArrayList<>();
    int rows = 0;
    while (rows < ENOUGH_ROWS) {
      int count = reader.next();
      if (count == 0) {
        break;
      }
      for (int i = 0; i < width; i++) {
        Vector source = reader.column(i);
        if (rows == 0) {
          columns.add(new Vector(source.type(), count));
        } else if (columns.get(i).capacity() < rows + count) {
          columns.get(i).ensureCapacity(2 * (rows + count));
        }
        columns.get(i).copy(rows, source, count);
      }
      rows += count;
    }
    return rows;
  }

  List<Vector> columns() {
    return columns;
  }
}
