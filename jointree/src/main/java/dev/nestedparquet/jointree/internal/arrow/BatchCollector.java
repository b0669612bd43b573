package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Copies a reader's batches, which it reuses, into new vectors. It joins the small ones that a
 * filter leaves, and cuts those whose copy would take too many bytes. In a copy, each row has bytes
 * and elements of its own, right after those of the row before.
 */
final class BatchCollector implements BatchReader {
  private static final int ENOUGH_ROWS = 2048;

  private final BatchReader reader;
  private final int width;
  private final long maxBytes;
  private List<Vector> columns = List.of();
  private long bytes;

  /** The reader's current batch, and the range of its rows that is still to be copied. */
  private List<Vector> sources = List.of();

  private int from;
  private int end;

  /** How many rows to try first. It shrinks while rows are large, as each try has to size them. */
  private int step = ENOUGH_ROWS;

  /** Only a batch of one row takes more than {@code maxBytes}. */
  BatchCollector(BatchReader reader, int width, long maxBytes) {
    this.reader = reader;
    this.width = width;
    this.maxBytes = maxBytes;
  }

  @Override
  public int next() {
    columns = new ArrayList<>();
    bytes = 0;
    int rows = 0;
    while (rows < ENOUGH_ROWS && bytes <= maxBytes / 2 && hasRows()) {
      int count = Math.min(step, end - from);
      long size = sizeOf(count);
      while (count > 1 && bytes + size > maxBytes) {
        count /= 2;
        step = count;
        size = sizeOf(count);
      }
      if (rows > 0 && bytes + size > maxBytes) {
        break;
      }
      append(rows, count);
      rows += count;
      bytes += size;
      step = Math.max(step, 2 * count);
    }
    return rows;
  }

  @Override
  public Vector column(int index) {
    return columns.get(index);
  }

  /** The columns of the current batch, which stay valid for good. */
  List<Vector> columns() {
    return columns;
  }

  /** About how much memory they take. */
  long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    reader.close();
  }

  private boolean hasRows() {
    if (from == end) {
      from = 0;
      end = reader.next();
      sources = end == 0 ? List.of() : IntStream.range(0, width).mapToObj(reader::column).toList();
    }
    return from < end;
  }

  private long sizeOf(int count) {
    long most = count == 1 ? Long.MAX_VALUE : maxBytes;
    long size = 0;
    for (int i = 0; i < width && size <= most; i++) {
      size += CopySizes.of(sources.get(i), from, count, most - size);
    }
    return size;
  }

  private void append(int rows, int count) {
    for (int i = 0; i < width; i++) {
      Vector source = sources.get(i);
      if (rows == 0) {
        columns.add(new Vector(source.fieldType(), count));
      }
      columns.get(i).ensureCapacity(rows + count);
      columns.get(i).copy(rows, source, from, count);
    }
    from += count;
  }
}
