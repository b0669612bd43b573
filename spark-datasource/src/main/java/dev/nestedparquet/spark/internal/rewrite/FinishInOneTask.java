package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.exec.BatchAggregateExec;
import dev.nestedparquet.spark.internal.exec.NestedScanExec;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Repartition;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.apache.spark.sql.execution.adaptive.ShuffleQueryStageExec;

/**
 * Once a scan's groups have turned out to be few, runs the sorts and aggregates above them in one
 * task. Spark would give each a single task too, but with a shuffle before it, and a sort with a
 * job that samples its rows. After a scan that aggregates, those take as long as the scan itself.
 */
public final class FinishInOneTask extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {

    boolean shuffles = plan instanceof Aggregate || (plan instanceof Sort sort && sort.global());
    return plan.mapChildren(shuffles ? this::belowShuffle : this::apply);
  }

  /** Passes only operators that give no more rows than they take. */
  private LogicalPlan belowShuffle(LogicalPlan plan) {
    if (plan instanceof LogicalQueryStage stage && isFewGroups(stage)) {
      return new Repartition(1, false, stage);
    }
    return plan instanceof Project || plan instanceof Filter
        ? plan.mapChildren(this::belowShuffle)
        : apply(plan);
  }

  private boolean isFewGroups(LogicalQueryStage stage) {
    long oneTask = Settings.current().singleTaskBytes();
    return !(stage.physicalPlan() instanceof QueryStageExec)
        && stage.physicalPlan().collectLeaves().forall(leaf -> isWithin(leaf, oneTask))
        && stage.physicalPlan().exists(FinishInOneTask::aggregates);
  }

  private static boolean isWithin(SparkPlan leaf, long bytes) {
    return leaf instanceof ShuffleQueryStageExec shuffle
        && shuffle.isMaterialized()
        && shuffle
            .mapStats()
            .exists(sizes -> LongStream.of(sizes.bytesByPartitionId()).sum() <= bytes);
  }

  private static boolean aggregates(SparkPlan plan) {
    return plan instanceof QueryStageExec stage
        ? stage.plan().exists(FinishInOneTask::aggregates)
        : plan instanceof BatchAggregateExec
            || (plan instanceof NestedScanExec scan && scan.plan().aggregation() != null);
  }
}
