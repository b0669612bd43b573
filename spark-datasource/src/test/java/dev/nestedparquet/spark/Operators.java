package dev.nestedparquet.spark;

import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;

/** The operators of a data frame's physical plan, with those of its subqueries and caches. */
public final class Operators {
  private Operators() {}

  public static List<SparkPlan> of(Dataset<?> frame) {
    return below(frame.queryExecution().executedPlan()).toList();
  }

  private static Stream<SparkPlan> below(SparkPlan plan) {
    List<SparkPlan> inputs = new ArrayList<>(Scala.list(plan.children()));
    inputs.addAll(Scala.list(plan.subqueries()));
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      inputs.add(adaptive.executedPlan());
    } else if (plan instanceof QueryStageExec stage) {
      inputs.add(stage.plan());
    } else if (plan instanceof InMemoryTableScanExec cached) {
      inputs.add(cached.relation().cachedPlan());
    }
    return Stream.concat(Stream.of(plan), inputs.stream().flatMap(Operators::below));
  }
}
