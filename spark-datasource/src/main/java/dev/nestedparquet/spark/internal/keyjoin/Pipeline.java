package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;

/**
 * A leaf with the projections and filters above it.
 *
 * @param operators from the leaf up
 */
record Pipeline(LogicalPlan leaf, List<LogicalPlan> operators) {
  /** The pipeline that ends in this operator, if there is nothing else between it and a leaf. */
  static Optional<Pipeline> endingIn(LogicalPlan top) {
    List<LogicalPlan> operators = new ArrayList<>();
    LogicalPlan next = top;
    while (next instanceof Project || next instanceof Filter) {
      operators.add(0, next);
      next = next.children().head();
    }
    return next.children().isEmpty()
        ? Optional.of(new Pipeline(next, operators))
        : Optional.empty();
  }

  /**
   * Checks that the operators may run after the join.
   *
   * @throws Declined if they may not
   */
  void requireMovable() {
    for (LogicalPlan operator : operators) {
      // Such a subquery names the attributes that the merged scan replaces.
      if (operator.expressions().exists(SubqueryExpression::hasCorrelatedSubquery)) {
        throw new Declined("a correlated subquery reads its rows");
      }
      if (operator.expressions().exists(Catalyst::callsUserFunction)) {
        throw new Declined("a user-defined function would run for each element, not once a row");
      }
    }
  }
}
