package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.vector.ColumnarBatches;
import dev.nestedparquet.spark.internal.vector.UnsafeRows;
import dev.nestedparquet.spark.internal.vector.ValueWriter;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Rows in memory, a vector for each column. No vector changes once it is made, so rows share them
 * freely. A column is made when it is first asked for, so a join copies only those that are read.
 */
public final class HeldRows {
  private final int size;
  private final @Nullable Vector[] columns;
  private final IntFunction<Vector> source;
  private long bytes = -1;

  private HeldRows(int size, int width, IntFunction<Vector> source) {
    this.size = size;
    this.source = source;
    columns = new Vector[width];
  }

  static HeldRows of(int size, List<Vector> columns) {
    return new HeldRows(size, columns.size(), columns::get);
  }

  /** Copies so many of Spark's rows, whose first fields have this schema. */
  public static HeldRows copyOf(Iterator<InternalRow> rows, int size, StructType schema) {
    List<DataType> types = SparkTypes.parts(schema);
    ValueWriter[] writers = types.stream().map(ValueWriter::new).toArray(ValueWriter[]::new);
    Vector[] columns =
        types.stream()
            .map(type -> new Vector(SparkTypes.stored(type).orElseThrow(), size))
            .toArray(Vector[]::new);
    for (int row = 0; row < size; row++) {
      InternalRow next = rows.next();
      for (int i = 0; i < columns.length; i++) {
        writers[i].write(next, i, columns[i], row);
      }
    }
    return of(size, List.of(columns));
  }

  /** Copies all batches of a reader, which has room for about so many rows. */
  static HeldRows read(BatchReader reader, List<FieldType> types, int likely, LoopMemory memory) {
    memory.require((long) CopySizes.VALUE_BYTES * likely * types.size());
    List<Vector> columns = vectors(types, likely);
    int size = 0;
    for (int count = reader.next(); count > 0; count = reader.next()) {
      append(columns, size, reader::column, count, memory);
      size += count;
    }
    return of(size, columns);
  }

  /** The rows of all parts, whose columns have these types. */
  static HeldRows concat(List<HeldRows> parts, List<FieldType> types, LoopMemory memory) {
    List<HeldRows> filled = parts.stream().filter(part -> part.size > 0).toList();
    if (filled.size() == 1) {
      return filled.get(0);
    }
    long total = filled.stream().mapToLong(HeldRows::size).sum();
    memory.require(CopySizes.VALUE_BYTES * total * Math.max(1, types.size()));
    List<Vector> columns = vectors(types, (int) total);
    int size = 0;
    for (HeldRows part : filled) {
      append(columns, size, part::column, part.size, memory);
      size += part.size;
    }
    return of(size, columns);
  }

  private static List<Vector> vectors(List<FieldType> types, int capacity) {
    return types.stream().map(type -> new Vector(type, capacity)).toList();
  }

  private static void append(
      List<Vector> columns, int size, IntFunction<Vector> more, int count, LoopMemory memory) {
    for (int i = 0; i < columns.size(); i++) {
      memory.charge(more.apply(i), count);
      columns.get(i).ensureCapacity(size + count);
      columns.get(i).copy(size, more.apply(i), count);
    }
  }

  /** The rows as Spark's, each valid until the next is taken. */
  public Iterator<InternalRow> toSpark(StructType schema) {
    return new UnsafeRows(new ColumnarBatches(new HeldBatches(this), schema), schema, count -> {});
  }

  int size() {
    return size;
  }

  int width() {
    return columns.length;
  }

  Vector column(int index) {
    Vector column = columns[index];
    if (column == null) {
      column = source.apply(index);
      columns[index] = column;
    }
    return column;
  }

  /** The same rows with all columns made, which no longer refer to those that they came from. */
  HeldRows settled() {
    return of(size, IntStream.range(0, width()).mapToObj(this::column).toList());
  }

  /** What a copy of all columns would take. */
  long bytes() {
    if (bytes < 0) {
      bytes = size;
      for (int i = 0; i < width(); i++) {
        bytes += CopySizes.of(column(i), 0, size, Long.MAX_VALUE);
      }
    }
    return bytes;
  }

  /** These columns, in this order. */
  HeldRows pick(int[] indexes) {
    return new HeldRows(size, indexes.length, i -> column(indexes[i]));
  }

  /** These columns, and then those of as many other rows. */
  HeldRows beside(HeldRows other) {
    return new HeldRows(
        size, width() + other.width(), i -> i < width() ? column(i) : other.column(i - width()));
  }

  /** The rows with the first {@code count} of these numbers. A negative one gives nulls. */
  HeldRows take(int[] rows, int count, LoopMemory memory) {
    return new HeldRows(
        count,
        width(),
        i -> {
          Vector all = column(i);
          memory.require((long) CopySizes.VALUE_BYTES * count);
          Vector taken = new Vector(all.fieldType(), count);
          taken.gatherOrNull(all, rows, count);
          if (taken.mayHaveNulls() && all.fieldType() instanceof FieldType.Repeated) {
            // A bag is never null, only empty.
            Arrays.fill(taken.writableNulls(), false);
          }
          memory.charge(taken, count);
          return taken;
        });
  }
}
