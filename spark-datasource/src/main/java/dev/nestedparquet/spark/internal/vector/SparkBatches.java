package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Spark's batches as a reader of ours. Those that came from one of ours are not copied. */
public final class SparkBatches implements BatchReader {
  /** No batch of this reader has more rows. */
  public static final int MAX_ROWS = 4096;

  private final Iterator<ColumnarBatch> batches;
  private final List<ValueWriter> writers;
  private final List<Vector> copies;
  private final Vector[] columns;
  private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0]);
  private int rows;
  private int nextRow;

  /** Reads batches of a schema, as vectors of these types. */
  public SparkBatches(Iterator<ColumnarBatch> batches, StructType schema, List<FieldType> types) {
    this.batches = batches;
    writers = SparkTypes.parts(schema).stream().map(ValueWriter::new).toList();
    copies = types.stream().map(type -> new Vector(type, 0)).toList();
    columns = new Vector[types.size()];
  }

  @Override
  public int next() {
    while (nextRow == rows) {
      if (!batches.hasNext()) {
        return 0;
      }
      batch = batches.next();
      rows = batch.numRows();
      nextRow = 0;
    }
    int count = Math.min(MAX_ROWS, rows - nextRow);
    for (int i = 0; i < columns.length; i++) {
      columns[i] =
          batch.column(i) instanceof VectorView view
              ? slice(view.vector(), i, count)
              : copy(i, count);
    }
    nextRow += count;
    return count;
  }

  @Override
  public Vector column(int index) {
    return columns[index];
  }

  /** The task that made the batches closes them. */
  @Override
  public void close() {}

  private Vector slice(Vector whole, int index, int count) {
    if (count == rows) {
      return whole;
    }
    copies.get(index).gather(whole, IntStream.range(nextRow, nextRow + count).toArray(), count);
    return copies.get(index);
  }

  private Vector copy(int index, int count) {
    Vector out = copies.get(index);
    out.reset();
    out.ensureCapacity(count);
    for (int i = 0; i < count; i++) {
      writers.get(index).write(batch.getRow(nextRow + i), index, out, i);
    }
    return out;
  }
}
