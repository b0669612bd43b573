package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.optimizer.CollapseProject$;
import org.apache.spark.sql.catalyst.optimizer.ColumnPruning$;
import org.apache.spark.sql.catalyst.optimizer.PushDownPredicates$;
import org.apache.spark.sql.catalyst.optimizer.RemoveNoopOperators$;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;

/**
 * The filters and computed columns that go above a new scan. They keep the order that they had, so
 * none meets a row that it did not meet before, and a guard stays ahead of what it guards.
 */
final class Steps {
  private static final int MAX_ROUNDS = 100;

  /** What Spark has run already, and must run again for its pushdown to reach the scan. */
  private static final List<Rule<LogicalPlan>> TIDYING =
      List.of(
          PushDownPredicates$.MODULE$,
          ColumnPruning$.MODULE$,
          CollapseProject$.MODULE$,
          RemoveNoopOperators$.MODULE$);

  private final List<UnaryOperator<LogicalPlan>> steps = new ArrayList<>();
  private final Map<ExprId, Expression> definitions = new HashMap<>();
  private final Set<ExprId> used = new HashSet<>();

  void filter(Expression condition) {
    if (!condition.equals(Catalyst.TRUE)) {
      use(condition);
      steps.add(below -> new Filter(condition, below));
    }
  }

  /** Adds columns to those that there are. */
  void define(List<Alias> aliases) {
    for (Alias alias : aliases) {
      use(alias);
      if (definitions.put(alias.exprId(), alias.child()) != null) {
        throw new Declined("the plan defines " + alias.name() + " twice");
      }
    }
    steps.add(
        below -> {
          List<NamedExpression> columns = new ArrayList<>(Scala.list(below.output()));
          columns.addAll(aliases);
          return new Project(Scala.seq(columns), below);
        });
  }

  /** Keeps only these columns. */
  void select(List<? extends NamedExpression> columns) {
    columns.forEach(column -> use((Expression) column));
    steps.add(below -> new Project(Scala.seq(List.<NamedExpression>copyOf(columns)), below));
  }

  /** The expression with the definitions so far written out. */
  Expression inline(Expression expression) {
    Expression definition =
        expression instanceof Attribute attribute ? definitions.get(attribute.exprId()) : null;
    return definition == null ? expression.mapChildren(this::inline) : inline(definition);
  }

  /** The attributes that the steps read. */
  Set<ExprId> used() {
    return used;
  }

  LogicalPlan above(LogicalPlan scan) {
    LogicalPlan plan = scan;
    for (UnaryOperator<LogicalPlan> step : steps) {
      plan = step.apply(plan);
    }
    for (int round = 0; round < MAX_ROUNDS; round++) {
      LogicalPlan before = plan;
      for (Rule<LogicalPlan> rule : TIDYING) {
        plan = rule.apply(plan);
      }
      if (plan.fastEquals(before)) {
        break;
      }
    }
    return plan;
  }

  private void use(Expression expression) {
    Scala.list(expression.references().toSeq()).forEach(attribute -> used.add(attribute.exprId()));
  }
}
