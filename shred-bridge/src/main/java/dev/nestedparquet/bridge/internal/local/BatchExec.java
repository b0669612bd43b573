package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.bridge.internal.catalyst.CatalystNodes.list;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.scan.SparkBatches;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** An operator that makes batches from the batches of its first input, and keeps their order. */
public abstract class BatchExec extends CaseExec {
  private static final long serialVersionUID = 1;

  /** Opens the operator on one partition. It is all that a task is sent. */
  interface Opener extends Serializable {
    BatchReader open(BatchReader input);
  }

  BatchExec(Object... arguments) {
    super(arguments);
  }

  abstract Opener prepareTasks();

  @Override
  public boolean supportsColumnar() {
    return true;
  }

  @Override
  public RDD<InternalRow> doExecute() {
    throw new IllegalStateException(nodeName() + " gives only batches");
  }

  @Override
  public RDD<ColumnarBatch> doExecuteColumnar() {
    SparkPlan input = children().head();
    List<ScalarType> types = BatchTerms.types(list(input.output()));
    StructType schema = schema();
    Opener opener = prepareTasks();
    return input
        .executeColumnar()
        .toJavaRDD()
        .mapPartitions(
            batches -> SparkBatches.of(opener.open(new SparkBatches(batches, types)), schema))
        .rdd();
  }
}
