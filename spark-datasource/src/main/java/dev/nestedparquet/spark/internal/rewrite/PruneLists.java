package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.exec.BatchAggregateExec;
import dev.nestedparquet.spark.internal.exec.BatchFilterExec;
import dev.nestedparquet.spark.internal.exec.BatchLookupExec;
import dev.nestedparquet.spark.internal.exec.BatchProjectExec;
import dev.nestedparquet.spark.internal.exec.BatchUnnestExec;
import dev.nestedparquet.spark.internal.exec.NestedScanExec;
import dev.nestedparquet.spark.internal.translate.Demand;
import dev.nestedparquet.spark.internal.translate.Demands;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Partial$;
import org.apache.spark.sql.catalyst.plans.physical.RoundRobinPartitioning;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.execution.CoalesceExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.GenerateExec;
import org.apache.spark.sql.execution.LimitExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SampleExec;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.joins.BaseJoinExec;
import org.apache.spark.sql.execution.joins.BroadcastHashJoinExec;
import org.apache.spark.sql.execution.window.WindowExecBase;
import org.apache.spark.sql.execution.window.WindowGroupLimitExec;

/**
 * Tells each scan which leaves of its lists and structs the operators above it look at, across
 * joins, sorts and windows too. The others are not read, and reach those operators as nulls.
 */
final class PruneLists {
  private final boolean observesOrder;

  private PruneLists(SparkPlan query) {
    observesOrder = RowOrder.observer(query).isPresent();
  }

  static SparkPlan apply(SparkPlan query) {
    return new PruneLists(query).visit(query, whole(query));
  }

  /** Takes what is asked of the operator's output. */
  private SparkPlan visit(SparkPlan operator, Demands above) {
    if (operator instanceof NestedScanExec scan) {
      return scan.prunedFor(above);
    }
    return operator.mapChildren(child -> visit(child, demandsOn(child, operator, above)));
  }

  private Demands demandsOn(SparkPlan child, SparkPlan operator, Demands above) {
    if (operator instanceof BroadcastHashJoinExec join && choosesPartitions(join, child)) {
      return whole(child);
    }
    Demands demands = new Demands();
    List<Attribute> output = Scala.list(operator.output());
    if (operator instanceof ProjectExec
        || operator instanceof BatchProjectExec
        || operator instanceof UnionExec) {
      List<? extends Expression> values =
          operator instanceof BatchProjectExec project
              ? project.values()
              : operator instanceof UnionExec
                  ? Scala.list(child.output())
                  : Scala.list(operator.expressions());
      for (int i = 0; i < values.size(); i++) {
        demands.add(values.get(i), above.on(output.get(i).exprId()));
      }
      return demands;
    }
    output.forEach(column -> demands.add(column, above.on(column.exprId())));
    if (operator instanceof GenerateExec generate) {
      demands.add(generate.generator(), Scala.list(generate.generatorOutput()));
    } else if (operator instanceof BatchUnnestExec) {
      demands.add(child.output().head().exprId(), demands.on(output.get(0).exprId()));
    } else if (passesColumnsOn(operator)) {
      Scala.list(operator.expressions())
          .forEach(expression -> demands.add(expression, Demand.WHOLE));
    } else {
      return whole(child);
    }
    return demands;
  }

  /**
   * Whether an operator looks at its input only through its expressions, and passes the rest on by
   * name.
   */
  private boolean passesColumnsOn(SparkPlan operator) {
    if (operator instanceof org.apache.spark.sql.execution.exchange.ShuffleExchangeExec shuffle) {
      // Spark sorts rows by all their bytes before it deals them out in turn.
      return shuffle.outputPartitioning() instanceof RoundRobinPartitioning
          ? !observesOrder
          : shuffle.outputPartitioning() instanceof Expression
              || shuffle.outputPartitioning().numPartitions() == 1;
    } else if (operator instanceof BaseAggregateExec aggregate) {
      return aggregate.requiredChildDistributionExpressions().isEmpty()
          && aggregate.aggregateExpressions().forall(call -> call.mode().equals(Partial$.MODULE$));
    }
    return operator instanceof FilterExec
        || operator instanceof BatchFilterExec
        || operator instanceof BatchLookupExec
        || operator instanceof BatchAggregateExec
        || operator instanceof SortExec
        || operator instanceof BaseJoinExec
        || operator instanceof WindowExecBase
        || operator instanceof WindowGroupLimitExec
        || operator instanceof CoalesceExec
        || operator instanceof SampleExec
        || operator instanceof LimitExec;
  }

  /**
   * Whether an input is broadcast, and its keys may choose the partitions of the other. Spark plans
   * it a second time for that, with all its leaves, and prunes only if the two plans are equal.
   */
  private static boolean choosesPartitions(BroadcastHashJoinExec join, SparkPlan input) {
    return input == join.buildPlan()
        && join.streamedPlan().containsPattern(TreePattern.DYNAMIC_PRUNING_SUBQUERY());
  }

  private static Demands whole(SparkPlan plan) {
    Demands demands = new Demands();
    Scala.list(plan.output()).forEach(column -> demands.add(column.exprId(), Demand.WHOLE));
    return demands;
  }
}
