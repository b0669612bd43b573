package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitReader;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.internal.TypeOptions;
import dev.nestedparquet.spark.internal.HadoopFile;
import dev.nestedparquet.spark.internal.Tolerance;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.SerializableConfiguration;

/** What every task of a scan needs. */
record ReaderFactory(
    ScanPlan plan,
    StructType schema,
    ScanSettings settings,
    TypeOptions types,
    Tolerance tolerance,
    Broadcast<SerializableConfiguration> hadoop)
    implements PartitionReaderFactory {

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
    Split split = ((SplitPartition) partition).split();
    TaskContext task = TaskContext.get();
    ScanContext context =
        ScanContext.of(
            plan, settings, split.id(), task == null ? () -> {} : task::killTaskIfInterrupted);
    BatchReader batches =
        SplitReader.open(
            split, context, HadoopFile.opener(hadoop.value().value(), tolerance), types);
    return new ColumnarReader(batches, schema, context.metrics());
  }
}
