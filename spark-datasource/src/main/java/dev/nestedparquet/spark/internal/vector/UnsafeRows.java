package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongConsumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.array.ByteArrayMethods;

/**
 * The rows of our batches, with the very bytes that Spark's {@code UnsafeProjection} would give
 * them, since Spark compares and hashes rows by their bytes. A chunk of rows is written into one
 * buffer, a column at a time. Each row is valid until the next is taken.
 */
public final class UnsafeRows implements Iterator<InternalRow> {
  private static final int MAX_ROWS = 256;

  /** A chunk of about this size is still in the processor's cache when its rows are read. */
  private static final long USUAL_BYTES = 128 << 10;

  /** Only a chunk of one row is larger. */
  private static final long MAX_BYTES = 1 << 20;

  private final Iterator<ColumnarBatch> batches;
  private final LongConsumer counter;
  private final StructPart writer;
  private final UnsafeRow row;

  /** The columns of the batch, as the fields of a struct. */
  private final Vector columns;

  private final int[] rows = new int[MAX_ROWS];
  private final int[] starts = new int[MAX_ROWS + 1];
  private byte[] buffer = {};
  private int batchRows;
  private int writtenRows;
  private int chunkRows;
  private int takenRows;
  private int nextChunkRows = MAX_ROWS;

  /** Takes batches of {@link VectorView}s, and tells the counter how many rows each has. */
  public UnsafeRows(Iterator<ColumnarBatch> batches, StructType schema, LongConsumer counter) {
    this.batches = batches;
    this.counter = counter;
    writer = new StructPart(schema);
    row = new UnsafeRow(schema.size());
    columns = new Vector(new FieldType.Struct(List.of()), 0);
  }

  @Override
  public boolean hasNext() {
    return takenRows < chunkRows || hasUnwrittenRows();
  }

  @Override
  public UnsafeRow next() {
    if (takenRows == chunkRows) {
      writeChunk();
    }
    int start = starts[takenRows++];
    row.pointTo(buffer, (long) Platform.BYTE_ARRAY_OFFSET + start, starts[takenRows] - start);
    return row;
  }

  /** Reads no batch ahead of need, since {@code input_file_name()} tells of the last one read. */
  private boolean hasUnwrittenRows() {
    while (writtenRows == batchRows) {
      if (!batches.hasNext()) {
        return false;
      }
      ColumnarBatch batch = batches.next();
      List<Vector> vectors = new ArrayList<>();
      for (int i = 0; i < batch.numCols(); i++) {
        vectors.add(((VectorView) batch.column(i)).vector());
      }
      columns.shareStruct(columns, vectors);
      batchRows = batch.numRows();
      writtenRows = 0;
      counter.accept(batchRows);
    }
    return true;
  }

  private void writeChunk() {
    if (!hasUnwrittenRows()) {
      throw new NoSuchElementException();
    }
    int bytes = measureChunk();
    if (bytes > buffer.length) {
      long roomy = Math.min(2L * bytes, bytes + USUAL_BYTES);
      buffer = new byte[(int) Math.min(roomy, ByteArrayMethods.MAX_ROUNDED_ARRAY_LENGTH)];
    } else {
      Arrays.fill(buffer, 0, bytes, (byte) 0);
    }
    chunkRows = writer.count;
    for (int i = 0; i < chunkRows; i++) {
      starts[i + 1] = starts[i] + writer.lengths[i];
    }
    writer.write(buffer, starts);
    writtenRows += chunkRows;
    takenRows = 0;
  }

  /** Measures as many rows as the last chunk suggests, or fewer until they fit. */
  private int measureChunk() {
    while (true) {
      int count = Math.min(nextChunkRows, batchRows - writtenRows);
      for (int i = 0; i < count; i++) {
        rows[i] = writtenRows + i;
      }
      long limit = count == 1 ? ByteArrayMethods.MAX_ROUNDED_ARRAY_LENGTH : MAX_BYTES;
      long bytes = writer.measure(columns, rows, count, limit);
      nextChunkRows =
          (int) Math.max(1, Math.min(MAX_ROWS, count * USUAL_BYTES / Math.max(1, bytes)));
      if (bytes <= limit) {
        return (int) bytes;
      } else if (count == 1) {
        throw new NestedParquetException(
            Code.LIMIT_EXCEEDED,
            "One row takes more than the 2 GB that Spark allows. Select fewer of its lists, or"
                + " explode them.");
      }
    }
  }
}
