package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Turns some columns of lists into the buffers that Spark's {@code collect_list} and {@code
 * collect_set} merge. Such a buffer is the bytes of an {@code UnsafeRow} whose only field is the
 * list.
 */
public final class CollectBuffers implements BatchReader {
  private record Column(StructPart writer, Vector buffers) {}

  private final BatchReader input;
  private final Map<Integer, Column> columns = new HashMap<>();
  private final Vector row = new Vector(new FieldType.Struct(List.of()), 0);

  /** Takes the types of those columns, by their indexes. */
  public CollectBuffers(BatchReader input, Map<Integer, DataType> lists) {
    this.input = input;
    lists.forEach(
        (index, type) ->
            columns.put(
                index,
                new Column(
                    new StructPart(new StructType().add("list", type, false)),
                    new Vector(ScalarType.of(ScalarType.Kind.BINARY), 0))));
  }

  @Override
  public int next() {
    int count = input.next();
    if (count > 0) {
      columns.forEach((index, column) -> write(input.column(index), count, column));
    }
    return count;
  }

  private void write(Vector lists, int count, Column column) {
    StructPart writer = column.writer();
    Vector out = column.buffers();
    row.shareStruct(row, List.of(lists));
    out.reset();
    out.ensureCapacity(count);
    long bytes = writer.measure(row, IntStream.range(0, count).toArray(), count, Integer.MAX_VALUE);
    int start = out.allocate(bytes);
    Arrays.fill(out.bytes(), start, start + (int) bytes, (byte) 0);
    int[] starts = new int[count];
    for (int i = 0; i < count; i++) {
      starts[i] = start;
      out.values()[i] = Vector.reference(start, writer.lengths[i]);
      start += writer.lengths[i];
    }
    writer.write(out.bytes(), starts);
  }

  @Override
  public Vector column(int index) {
    Column column = columns.get(index);
    return column == null ? input.column(index) : column.buffers();
  }

  @Override
  public void close() {
    input.close();
  }
}
