package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.split.FileOpener;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitReader;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.internal.TypeOptions;
import org.apache.spark.sql.connector.read.InputPartition;

/** A split as Spark's unit of work. */
record SplitPartition(Split split) implements InputPartition, ScanSource.Task {
  @Override
  public BatchReader open(ScanContext context, FileOpener opener, TypeOptions types) {
    return new SplitReader(split, context, opener, types);
  }
}
