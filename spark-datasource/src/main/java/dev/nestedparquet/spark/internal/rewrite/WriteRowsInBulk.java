package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.exec.BatchExec;
import dev.nestedparquet.spark.internal.exec.BatchToRowsExec;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.plans.physical.UnspecifiedDistribution$;
import org.apache.spark.sql.execution.CodegenSupport;
import org.apache.spark.sql.execution.ColumnarToRowTransition;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;

/**
 * Puts a {@link BatchToRowsExec} above our batches wherever Spark would copy them into whole rows.
 * Elsewhere Spark adds its own transition, whose generated code hands the next operator single
 * values straight from the vectors.
 */
final class WriteRowsInBulk {
  private WriteRowsInBulk() {}

  static SparkPlan apply(SparkPlan query) {
    return visit(query, true);
  }

  private static SparkPlan visit(SparkPlan operator, boolean asRows) {
    if (operator instanceof ColumnarToRowTransition) {
      return operator;
    }
    // Spark adds no transition below ours, so a batch operator with an input of rows keeps Spark's.
    if (asRows && Plans.nodes(operator).stream().allMatch(BatchExec.class::isInstance)) {
      SparkPlan rows = new BatchToRowsExec(operator);
      // Adaptive execution needs every operator's link to the logical plan.
      rows.copyTagsFrom(operator);
      return rows;
    }
    List<SparkPlan> children = new ArrayList<>();
    for (SparkPlan child : Scala.list(operator.children())) {
      boolean takesRows =
          operator.supportsColumnar()
              ? asRows && operator instanceof UnionExec
              : takesWholeRows(operator, children.size());
      children.add(visit(child, takesRows));
    }
    return operator.withNewChildren(Scala.seq(children));
  }

  /** An operator that asks for a distribution or an order will get an exchange or a sort. */
  private static boolean takesWholeRows(SparkPlan operator, int input) {
    return operator instanceof SortExec
        || !isGenerated(operator)
        || !(operator.requiredChildDistribution().apply(input) instanceof UnspecifiedDistribution$)
        || !operator.requiredChildOrdering().apply(input).isEmpty();
  }

  /** Whether Spark will compile an operator into one loop with its input. */
  private static boolean isGenerated(SparkPlan operator) {
    Settings settings = Settings.current();
    return operator instanceof CodegenSupport generated
        && generated.supportCodegen()
        && !operator.expressions().exists(Catalyst::isInterpreted)
        && settings.compilesWholeStages(operator.schema())
        && operator.children().forall(input -> settings.compilesWholeStages(input.schema()));
  }
}
