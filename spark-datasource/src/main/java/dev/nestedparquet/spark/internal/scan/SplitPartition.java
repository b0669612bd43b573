package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.jointree.internal.split.Split;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.HasPartitionKey;

/** A split as Spark's unit of work, keyed by its number. */
record SplitPartition(Split split) implements HasPartitionKey {
  @Override
  public InternalRow partitionKey() {
    return new GenericInternalRow(new Object[] {split.id()});
  }
}
