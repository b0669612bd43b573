package dev.nestedparquet.bridge.internal.sql;

import static dev.nestedparquet.spark.internal.Scala.seq;

import java.util.List;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import scala.collection.immutable.Seq;

/**
 * Plans the scan of a program. It takes the projections and filters above it too, since Spark's
 * strategy for data sources would otherwise claim them and the scan together.
 */
final class ProgramStrategy extends SparkStrategy {
  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    LogicalPlan bottom = plan;
    while (bottom instanceof Project || bottom instanceof Filter) {
      bottom = bottom.children().head();
    }
    if (!(bottom instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof ProgramTable.Columns scan)) {
      return seq(List.of());
    } else if (plan instanceof Project project) {
      return seq(List.of(new ProjectExec(project.projectList(), planLater(project.child()))));
    } else if (plan instanceof Filter filter) {
      return seq(List.of(new FilterExec(filter.condition(), planLater(filter.child()))));
    }
    return seq(List.of(new ProgramExec(plan.output().toList(), new ProgramExec.Source(scan))));
  }
}
