package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.ArrayContains;
import org.apache.spark.sql.catalyst.expressions.ArrayMax;
import org.apache.spark.sql.catalyst.expressions.ArrayMin;
import org.apache.spark.sql.catalyst.expressions.ArraySort;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.catalyst.expressions.SortArray;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Collect;
import org.apache.spark.sql.execution.SampleExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;

/**
 * Tells whether a query could see that we compute the first phase of an aggregate. Our groups come
 * in another order than Spark's, and a group may come in several parts. Within a group, the rows
 * keep their order.
 */
final class GroupOrder {
  private final List<SparkPlan> operators;

  GroupOrder(SparkPlan query) {
    operators = Plans.nodes(query);
  }

  boolean isVisibleAbove(BaseAggregateExec firstPhase) {
    Set<ExprId> own = new HashSet<>();
    for (AggregateExpression call : Scala.list(firstPhase.aggregateExpressions())) {
      // How Spark orders the values of one group depends on how many groups came before it.
      boolean keepsOrder =
          !(call.aggregateFunction() instanceof Collect<?>)
              || firstPhase.groupingExpressions().isEmpty();
      if (keepsOrder && phasesOf(call).size() == 2) {
        own.add(call.resultId());
      }
    }
    return operators.stream()
        .anyMatch(
            operator ->
                operator instanceof SampleExec
                    || operator
                        .expressions()
                        .exists(expression -> observes(Catalyst.withoutFileName(expression), own)));
  }

  private boolean observes(Expression expression, Set<ExprId> own) {
    if (expression instanceof AggregateExpression call
        && (own.contains(call.resultId()) || isUnordered(call))) {
      return call.aggregateFunction().children().exists(child -> observes(child, own))
          || call.filter().exists(filter -> observes(filter, own));
    }
    return RowOrder.observes(expression)
        || expression.children().exists(child -> observes(child, own));
  }

  /** Whether a call collects a list whose order nothing looks at. */
  private boolean isUnordered(AggregateExpression call) {
    if (!(call.aggregateFunction() instanceof Collect<?>)) {
      return false;
    }
    List<BaseAggregateExec> phases = phasesOf(call);
    // Strings with a collation may sort as equal, and differ.
    return phases.size() >= 2
        && !CatalystApi.hasCollation(call.dataType())
        && phases.stream()
            .noneMatch(
                phase ->
                    phase
                        .resultExpressions()
                        .exists(result -> showsOrder((Expression) result, call.resultId())));
  }

  private List<BaseAggregateExec> phasesOf(AggregateExpression call) {
    return operators.stream()
        .filter(BaseAggregateExec.class::isInstance)
        .map(BaseAggregateExec.class::cast)
        .filter(
            phase ->
                phase
                    .aggregateExpressions()
                    .exists(other -> other.resultId().equals(call.resultId())))
        .toList();
  }

  private static boolean showsOrder(Expression expression, ExprId list) {
    if (expression instanceof Attribute column) {
      return column.exprId().equals(list);
    }
    List<Expression> children = Scala.list(expression.children());
    boolean hidesFirst = ignoresOrder(expression) && children.get(0) instanceof Attribute;
    return children.stream().skip(hidesFirst ? 1 : 0).anyMatch(child -> showsOrder(child, list));
  }

  /** Whether a function gives the same for any order of the list that is its first argument. */
  private static boolean ignoresOrder(Expression function) {
    if (function instanceof ArraySort sort) {
      return Catalyst.hasDefaultOrder(sort);
    }
    return function instanceof SortArray
        || function instanceof Size
        || function instanceof ArrayMin
        || function instanceof ArrayMax
        || function instanceof ArrayContains;
  }
}
