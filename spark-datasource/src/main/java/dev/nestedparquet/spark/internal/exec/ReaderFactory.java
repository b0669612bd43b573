package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.spark.internal.vector.ColumnarBatches;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads a {@link NestedScan} through Spark's interface for sources. */
record ReaderFactory(TaskOpener opener, StructType schema) implements PartitionReaderFactory {
  @Override
  public boolean supportColumnarReads(InputPartition partition) {
    return true;
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    throw new UnsupportedOperationException("The scan is always columnar");
  }

  @Override
  public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
    SplitPartition task = (SplitPartition) partition;
    BatchReader reader = opener.open(task, opener.context(task.split().id()));
    ColumnarBatches batches = new ColumnarBatches(reader, schema);
    return new PartitionReader<>() {
      private @Nullable ColumnarBatch batch;

      @Override
      public boolean next() {
        batch = batches.hasNext() ? batches.next() : null;
        return batch != null;
      }

      @Override
      public ColumnarBatch get() {
        return Objects.requireNonNull(batch);
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }
}
