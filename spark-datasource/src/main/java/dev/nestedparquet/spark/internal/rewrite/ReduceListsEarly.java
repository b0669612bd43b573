package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.plans.FullOuter$;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionOperation;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.rules.Rule;

/**
 * Moves a function that reduces a list to a scalar, such as {@code size}, below a join, sort,
 * window or repartition and next to the scan. The operators between then carry the scalar and not
 * the list. It is safe because the function cannot fail, so rows that the join drops do no harm;
 * and it is done only where nothing else needs the list.
 */
public final class ReduceListsEarly extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan query) {
    return Decisions.orElse(() -> rewrite(query), query);
  }

  private static LogicalPlan rewrite(LogicalPlan query) {
    if (query.isStreaming()
        || !query.exists(ReduceListsEarly::copiesRows)
        || !query.exists(ParquetTable::hasLists)
        || !Settings.current().rewrites()
        || RowOrder.observer(query).isPresent()) {
      return query;
    }
    return Plans.transformUp(query, ReduceListsEarly::moveAll);
  }

  private static LogicalPlan moveAll(LogicalPlan operator) {
    LogicalPlan result = operator;
    if (operator instanceof Project || operator instanceof Aggregate) {
      for (Attribute column : Scala.list(operator.references().toSeq())) {
        if (Catalyst.holdsList(column.dataType())
            && paysToMove(column, result.children().head(), false)) {
          result = move(column, result);
        }
      }
    }
    return result;
  }

  private static LogicalPlan move(Attribute list, LogicalPlan user) {
    Map<Expression, Alias> reductions = new LinkedHashMap<>();
    LogicalPlan without = user.mapExpressions(expression -> extract(expression, list, reductions));
    return without.references().contains(list)
        ? user
        : without.mapChildren(child -> compute(List.copyOf(reductions.values()), list, child));
  }

  /** Replaces the largest parts that may move by attributes. */
  private static Expression extract(
      Expression part, Attribute list, Map<Expression, Alias> reductions) {
    if (!part.references().contains(list)) {
      return part;
    }
    boolean moves =
        part.references().size() == 1
            && !(part instanceof NamedExpression
                || part instanceof AggregateFunction
                || part instanceof LambdaFunction)
            && TermTranslator.supports(part)
            && !Catalyst.isNested(part.dataType())
            && TermTranslator.isClosed(part)
            && !TermTranslator.overInputs(part).canFail();
    return moves
        ? reductions
            .computeIfAbsent(part.canonicalized(), unused -> Catalyst.alias(part, "reduced"))
            .toAttribute()
        : part.mapChildren(child -> extract(child, list, reductions));
  }

  /**
   * Whether the list comes from a scan, through an operator that copies rows, and is not looked at
   * after that.
   */
  private static boolean paysToMove(Attribute list, LogicalPlan plan, boolean copied) {
    if (isScan(plan)) {
      return copied;
    }
    return inputWith(list, plan)
        .filter(input -> paysToMove(list, input, copied || copiesRows(plan)))
        .isPresent();
  }

  /** The plan with the reductions in place of the list. */
  private static LogicalPlan compute(List<Alias> reductions, Attribute list, LogicalPlan plan) {
    List<NamedExpression> columns = new ArrayList<>();
    if (isScan(plan)) {
      columns.addAll(Scala.list(plan.output()));
      columns.removeIf(column -> column.exprId().equals(list.exprId()));
      columns.addAll(reductions);
      return new Project(Scala.seq(columns), plan);
    }
    LogicalPlan extended =
        plan.mapChildren(
            child -> child.outputSet().contains(list) ? compute(reductions, list, child) : child);
    if (!(extended instanceof Project project)) {
      return extended;
    }
    columns.addAll(Scala.list(project.projectList()));
    columns.removeIf(column -> column.exprId().equals(list.exprId()));
    reductions.forEach(reduction -> columns.add(reduction.toAttribute()));
    return new Project(Scala.seq(columns), project.child());
  }

  /**
   * The input from which an operator passes the list on, neither looking at it nor making it null.
   */
  private static Optional<LogicalPlan> inputWith(Attribute list, LogicalPlan operator) {
    boolean looks =
        operator
            .expressions()
            .exists(
                expression ->
                    expression.references().contains(list)
                        && !(operator instanceof Project && expression instanceof Attribute));
    if (looks
        || !(operator instanceof Project || operator instanceof Filter || copiesRows(operator))) {
      return Optional.empty();
    }
    List<LogicalPlan> inputs = Scala.list(operator.children());
    if (operator instanceof Join join && !(join.joinType() instanceof InnerLike)) {
      JoinType type = join.joinType();
      inputs =
          type instanceof FullOuter$
              ? List.of()
              : List.of(type instanceof RightOuter$ ? join.right() : join.left());
    }
    return inputs.stream().filter(input -> input.outputSet().contains(list)).findFirst();
  }

  private static boolean copiesRows(LogicalPlan operator) {
    return operator instanceof Join
        || operator instanceof Sort
        || operator instanceof Window
        || operator instanceof RepartitionOperation;
  }

  private static boolean isScan(LogicalPlan plan) {
    boolean streams = plan instanceof Project || plan instanceof Filter || plan instanceof Generate;
    return streams ? isScan(plan.children().head()) : ParquetTable.hasLists(plan);
  }
}
