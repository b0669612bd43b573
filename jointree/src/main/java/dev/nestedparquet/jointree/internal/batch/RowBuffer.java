package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Rows held in memory, a vector for each column. They can be sent to another process. */
public final class RowBuffer implements Serializable {
  private static final long serialVersionUID = 1;

  private final Vector[] columns;
  private int size;

  /** Takes over the first rows of some vectors, which borrow nothing. */
  public RowBuffer(List<Vector> columns, int size) {
    this.columns = columns.toArray(Vector[]::new);
    this.size = size;
  }

  private RowBuffer(int capacity, List<FieldType> types) {
    columns = types.stream().map(type -> new Vector(type, capacity)).toArray(Vector[]::new);
  }

  /** All rows of a reader. Each batch gives a buffer, which so never has to grow. */
  public static List<RowBuffer> read(BatchReader reader, List<FieldType> types) {
    List<RowBuffer> buffers = new ArrayList<>();
    for (int count = reader.next(); count > 0; count = reader.next()) {
      RowBuffer buffer = new RowBuffer(count, types);
      buffer.append(reader::column, count);
      buffers.add(buffer);
    }
    return buffers;
  }

  /** The rows of all these buffers. */
  static RowBuffer concat(List<RowBuffer> buffers, List<FieldType> types) {
    if (buffers.size() == 1) {
      return buffers.get(0);
    }
    long rows = buffers.stream().mapToLong(RowBuffer::size).sum();
    RowBuffer all = new RowBuffer(Math.toIntExact(rows), types);
    for (int i = 0; i < types.size(); i++) {
      int index = i;
      all.column(i).reserve(buffers.stream().mapToLong(b -> b.column(index).storedBytes()).sum());
    }
    buffers.forEach(buffer -> all.append(buffer::column, buffer.size));
    return all;
  }

  int size() {
    return size;
  }

  int width() {
    return columns.length;
  }

  Vector column(int index) {
    return columns[index];
  }

  private void append(IntFunction<Vector> source, int count) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].copy(size, source.apply(i), count);
    }
    size += count;
  }
}
