package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.exec.BatchExec;
import org.apache.spark.sql.catalyst.plans.physical.HashPartitioning;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;

/**
 * Makes a union of tables with the same buckets run on rows. Such a union promises that each bucket
 * stays in one task, and Spark plans no shuffle above it; but on batches, Spark 4.1.2 puts the
 * inputs' partitions one after another, so an aggregate would give a group once for each input.
 */
final class KeepUnionsPartitioned {
  private KeepUnionsPartitioned() {}

  static SparkPlan apply(SparkPlan operator) {
    SparkPlan visited = operator.mapChildren(KeepUnionsPartitioned::apply);
    return visited instanceof UnionExec
            && visited.supportsColumnar()
            && visited.outputPartitioning() instanceof HashPartitioning
        ? visited.mapChildren(KeepUnionsPartitioned::asRows)
        : visited;
  }

  /** Spark adds no transition below ours, so only an input that needs none gets one. */
  private static SparkPlan asRows(SparkPlan input) {
    if (!Plans.nodes(input).stream().allMatch(BatchExec.class::isInstance)) {
      return input;
    }
    SparkPlan rows = new ColumnarToRowExec(input);
    // Adaptive execution needs every operator's link to the logical plan.
    rows.copyTagsFrom(input);
    return rows;
  }
}
