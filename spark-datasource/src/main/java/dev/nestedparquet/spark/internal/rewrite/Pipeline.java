package dev.nestedparquet.spark.internal.rewrite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/**
 * A leaf with the projections, filters and generators above it, and perhaps an aggregate on top.
 *
 * @param operators from the leaf up
 */
record Pipeline(LogicalPlan leaf, List<LogicalPlan> operators) {
  /** The pipeline that ends in this operator, if there is nothing else between it and a leaf. */
  static Optional<Pipeline> endingIn(LogicalPlan top) {
    List<LogicalPlan> operators = new ArrayList<>();
    LogicalPlan next = top;
    while (next instanceof Project
        || next instanceof Filter
        || next instanceof Generate
        || (next instanceof Aggregate && operators.isEmpty())) {
      operators.add(next);
      next = next.children().head();
    }
    Collections.reverse(operators);
    return next.children().isEmpty()
        ? Optional.of(new Pipeline(next, operators))
        : Optional.empty();
  }

  LogicalPlan top() {
    return operators.isEmpty() ? leaf : operators.get(operators.size() - 1);
  }

  Pipeline withoutTop() {
    return new Pipeline(leaf, operators.subList(0, operators.size() - 1));
  }

  /** Such a subquery names the attributes that a rewrite replaces. */
  void requireNoCorrelatedSubquery() {
    for (LogicalPlan operator : operators) {
      if (Catalyst.uses(operator, SubqueryExpression::hasCorrelatedSubquery)) {
        throw new Declined("a correlated subquery reads its rows");
      }
    }
  }

  /**
   * For operators that will run after a join, where they meet a row once for each of its matches.
   */
  static void requireNoUserFunction(List<LogicalPlan> moved) {
    for (LogicalPlan operator : moved) {
      if (Catalyst.uses(operator, UserDefinedExpression.class::isInstance)) {
        throw new Declined("a user-defined function would run for each element, not once a row");
      }
    }
  }
}
