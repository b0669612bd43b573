package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.NestedTable;
import dev.nestedparquet.spark.internal.Plans;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.KnownNullable;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.util.V2ExpressionBuilder;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.BooleanType;

/**
 * Keeps from Spark's pushdown the boolean values that it would translate, but not as predicates: a
 * cast to boolean, or a null. It fails an assertion on finding one under AND, OR or NOT, which a
 * query over Spark's own Parquet reader never comes to.
 */
final class HideNonPredicates extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan query) {
    if (!query.exists(HideNonPredicates::isOurs)) {
      return query;
    }
    return Plans.transformUp(
        query,
        operator ->
            isOffered(operator) ? operator.mapExpressions(HideNonPredicates::in) : operator);
  }

  static Expression in(Expression expression) {
    Expression hidden = expression.mapChildren(HideNonPredicates::in);
    boolean suspect =
        !(hidden instanceof NamedExpression
                || hidden instanceof AggregateExpression
                || hidden instanceof org.apache.spark.sql.catalyst.expressions.Predicate)
            && hidden.dataType() instanceof BooleanType;
    return suspect
            && new V2ExpressionBuilder(hidden, true)
                .build()
                .exists(v2 -> !(v2 instanceof Predicate))
        ? new KnownNullable(hidden)
        : hidden;
  }

  /** Whether Spark may try to push this operator into one of our scans. */
  private static boolean isOffered(LogicalPlan operator) {
    if (operator instanceof Project
        || operator instanceof Filter
        || operator instanceof Aggregate
        || operator instanceof Sort) {
      LogicalPlan child = operator.children().head();
      return isOurs(child) || isOffered(child);
    }
    return false;
  }

  private static boolean isOurs(LogicalPlan leaf) {
    return leaf instanceof DataSourceV2Relation relation
        && (relation.table() instanceof NestedTable || relation.table() instanceof PrunableTable);
  }
}
