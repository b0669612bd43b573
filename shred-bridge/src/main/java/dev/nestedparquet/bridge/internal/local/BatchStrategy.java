package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import java.util.Optional;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import scala.collection.immutable.Seq;

/**
 * Keeps a scan's rows in batches for as long as it can: through projections, filters, broadcast
 * joins on an integer, and the groupings, joins and nestings of runs.
 */
public final class BatchStrategy extends SparkStrategy {
  private final BatchPlans plans;

  public BatchStrategy(Localities localities) {
    plans = new BatchPlans(localities);
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    Optional<SparkPlan> planned = Optional.empty();
    if (plan instanceof Aggregate aggregate) {
      planned = plans.aggregate(aggregate, aggregate.outputSet());
    } else if (plan instanceof Project project
        && project.child() instanceof Join join
        && project.deterministic()) {
      planned =
          plans
              .join(join, project.references())
              .map(rows -> new ProjectExec(project.projectList(), rows));
    } else if (plan instanceof Join join) {
      planned =
          plans
              .join(join, join.outputSet())
              .map(rows -> new ProjectExec(seq(list(join.output())), rows));
    }
    return seq(planned.stream().toList());
  }
}
