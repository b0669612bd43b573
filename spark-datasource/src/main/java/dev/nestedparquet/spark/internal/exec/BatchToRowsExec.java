package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.vector.UnsafeRows;
import java.util.Map;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.ColumnarToRowTransition;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/** Turns the batches of a {@link BatchExec} into Spark's rows, many rows at a time. */
public final class BatchToRowsExec extends CaseExec implements ColumnarToRowTransition {
  private static final long serialVersionUID = 1;

  private final SparkPlan child;
  private transient scala.collection.immutable.@Nullable Map<String, SQLMetric> metrics;

  public BatchToRowsExec(SparkPlan child) {
    super(child);
    this.child = child;
  }

  @Override
  public SparkPlan child() {
    return child;
  }

  @Override
  public SparkPlan withNewChildInternal(SparkPlan newChild) {
    return new BatchToRowsExec(newChild);
  }

  @Override
  public Seq<Attribute> output() {
    return child.output().toList();
  }

  @Override
  public Partitioning outputPartitioning() {
    return child.outputPartitioning();
  }

  @Override
  public Seq<SortOrder> outputOrdering() {
    return child.outputOrdering().toList();
  }

  @Override
  public synchronized scala.collection.immutable.Map<String, SQLMetric> metrics() {
    if (metrics == null) {
      SQLMetric rows = SQLMetrics.createMetric(sparkContext(), "number of output rows");
      metrics = Scala.map(Map.of(BatchExec.OUTPUT_ROWS, rows));
    }
    return metrics;
  }

  @Override
  public RDD<InternalRow> doExecute() {
    StructType schema = schema();
    SQLMetric rows = longMetric(BatchExec.OUTPUT_ROWS);
    return child
        .executeColumnar()
        .toJavaRDD()
        .<InternalRow>mapPartitions(batches -> new UnsafeRows(batches, schema, rows::add))
        .rdd();
  }
}
