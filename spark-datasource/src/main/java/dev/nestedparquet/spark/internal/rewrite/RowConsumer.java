package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.spark.internal.exec.CaseExec;
import org.apache.spark.sql.catalyst.plans.physical.BroadcastDistribution;
import org.apache.spark.sql.execution.CoalesceExec;
import org.apache.spark.sql.execution.CollectLimitExec;
import org.apache.spark.sql.execution.ExpandExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.GenerateExec;
import org.apache.spark.sql.execution.LocalLimitExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SampleExec;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.TakeOrderedAndProjectExec;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.command.DataWritingCommandExec;
import org.apache.spark.sql.execution.datasources.WriteFilesExec;
import org.apache.spark.sql.execution.datasources.v2.V2CommandExec;
import org.apache.spark.sql.execution.exchange.Exchange;
import org.apache.spark.sql.execution.joins.BaseJoinExec;
import org.apache.spark.sql.execution.python.EvalPythonExec;

/**
 * How the operators above a plan take its rows. Spark evaluates an expression only when a row and
 * its value are asked for, while a batch is evaluated ahead; so what can fail stays with Spark
 * wherever the difference could show.
 *
 * @param stopsEarly whether some rows may never be asked for, as under a limit
 * @param skipsValues whether a row may be dropped before its values are looked at, as by a join
 * @param aggregates whether the rows only feed aggregates that do not care about their order
 * @param limit the most rows that it takes from a partition
 */
record RowConsumer(boolean stopsEarly, boolean skipsValues, boolean aggregates, long limit) {
  /** It takes every value of every row, in order. */
  static final RowConsumer EVERYTHING = new RowConsumer(false, false, false, ScanPlan.NO_LIMIT);

  private static final RowConsumer UNKNOWN = new RowConsumer(true, true, false, ScanPlan.NO_LIMIT);

  /** The consumer of one input of an operator, given that this one is the operator's own. */
  RowConsumer below(SparkPlan operator, SparkPlan input) {
    if (operator instanceof BaseAggregateExec aggregate) {
      // A sort-based aggregate gets a sort below it, and so reads all its input first too.
      return new RowConsumer(
          false, false, PartialAggregate.ignoresOrder(aggregate), ScanPlan.NO_LIMIT);
    } else if (operator instanceof CollectLimitExec limit) {
      return limit.limit() < 0 ? this : new RowConsumer(true, false, false, limit.limit());
    } else if (operator instanceof LocalLimitExec limit) {
      return new RowConsumer(true, true, false, limit.limit());
    } else if (drains(operator, input)) {
      return EVERYTHING;
    } else if (operator instanceof ProjectExec) {
      return new RowConsumer(stopsEarly, true, aggregates, limit);
    } else if (operator instanceof UnionExec || operator instanceof CoalesceExec) {
      return new RowConsumer(stopsEarly, false, aggregates, ScanPlan.NO_LIMIT);
    } else if (operator instanceof GenerateExec) {
      // It computes all that it passes on before it looks at the list.
      boolean skips = !input.outputSet().subsetOf(operator.references());
      return new RowConsumer(stopsEarly, skips, aggregates, ScanPlan.NO_LIMIT);
    } else if (operator instanceof FilterExec
        || operator instanceof ExpandExec
        || operator instanceof SampleExec
        || operator instanceof BaseJoinExec) {
      return new RowConsumer(stopsEarly, true, aggregates, ScanPlan.NO_LIMIT);
    } else if (operator instanceof EvalPythonExec) {
      return new RowConsumer(stopsEarly, false, false, ScanPlan.NO_LIMIT);
    }
    return UNKNOWN;
  }

  private static boolean drains(SparkPlan operator, SparkPlan input) {
    return operator instanceof CaseExec
        || operator instanceof Exchange
        || operator instanceof SortExec
        || operator instanceof TakeOrderedAndProjectExec
        || operator instanceof WriteFilesExec
        || operator instanceof DataWritingCommandExec
        || operator instanceof V2CommandExec
        || getsExchange(operator, input);
  }

  /** Whether Spark is yet to put a broadcast, or a shuffle or sort, between the two. */
  private static boolean getsExchange(SparkPlan operator, SparkPlan input) {
    int index = operator.children().indexWhere(child -> child == input);
    return operator.requiredChildDistribution().apply(index) instanceof BroadcastDistribution
        || !operator.requiredChildOrdering().apply(index).isEmpty();
  }
}
