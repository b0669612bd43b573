package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.PlanLater;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import scala.Option;

/**
 * Plans a tree of operators as batches, all the way down to its scans. Projections and filters are
 * planned as Spark's; the scan's planner then turns them into operators on batches.
 */
final class BatchPlans {
  private final Localities localities;
  private final RunPlans runs;
  private final BroadcastPlans broadcasts = new BroadcastPlans(this);

  BatchPlans(Localities localities) {
    this.localities = localities;
    runs = new RunPlans(this, localities);
  }

  /** A plan that gives batches with at least these columns, in any order. */
  Optional<SparkPlan> batches(LogicalPlan plan, AttributeSet needed) {
    if (isScan(plan)) {
      return areScalars(plan.output()) ? Optional.of(new PlanLater(plan)) : Optional.empty();
    } else if (plan instanceof Project project) {
      return batches(project.child(), project.references())
          .flatMap(input -> project(list(project.projectList()), input));
    } else if (plan instanceof Filter filter && TermTranslator.supports(filter.condition())) {
      return batches(filter.child(), needed.$plus$plus(filter.references()))
          .map(input -> new FilterExec(filter.condition(), input));
    } else if (plan instanceof Aggregate aggregate
        && aggregate.aggregateExpressions().forall(BatchPlans::isSupportedAroundCalls)) {
      return aggregate(aggregate, needed);
    }
    return plan instanceof Join join && rest(join).forall(TermTranslator::supports)
        ? join(join, needed)
        : Optional.empty();
  }

  /** The batches of a plan with exactly these columns. */
  Optional<SparkPlan> select(List<NamedExpression> columns, LogicalPlan plan) {
    return batches(
            plan, AttributeSet.apply(seq(columns.stream().map(Expression.class::cast).toList())))
        .flatMap(input -> project(columns, input));
  }

  /** The batches that an aggregate's results are computed from, under a projection. */
  Optional<SparkPlan> aggregate(Aggregate aggregate, AttributeSet needed) {
    return LocalAggregateExec.supports(aggregate)
        ? runs.aggregate(aggregate, needed)
        : Optional.empty();
  }

  /** The batches of a join on its key, under a filter for the rest of its condition. */
  Optional<SparkPlan> join(Join join, AttributeSet needed) {
    Option<Expression> rest = rest(join);
    if (rest.isEmpty()) {
      return joinOnKey(join, needed);
    }
    return Localities.isInner(join)
        ? joinOnKey(join, needed.$plus$plus(rest.get().references()))
            .map(pairs -> new FilterExec(rest.get(), pairs))
        : Optional.empty();
  }

  private Optional<SparkPlan> joinOnKey(Join join, AttributeSet needed) {
    Optional<Localities.RunJoin> keys =
        Localities.runJoin(join, localities.of(join.left()), localities.of(join.right()));
    return keys.isPresent() ? runs.join(join, keys.get(), needed) : broadcasts.join(join, needed);
  }

  private static Option<Expression> rest(Join join) {
    var parts = ExtractEquiJoinKeys.unapply(join);
    return parts.isEmpty() ? join.condition() : parts.get()._4();
  }

  static Optional<SparkPlan> project(List<NamedExpression> results, SparkPlan input) {
    if (results.equals(list(input.output()))) {
      return Optional.of(input);
    }
    return results.stream().allMatch(named -> TermTranslator.supports((Expression) named))
        ? Optional.of(new ProjectExec(seq(results), input))
        : Optional.empty();
  }

  /** A key, and then those of a plan's columns that are needed. */
  static List<NamedExpression> keyAndColumns(
      Expression key, LogicalPlan plan, AttributeSet needed) {
    List<NamedExpression> columns = new ArrayList<>();
    columns.add(key instanceof Attribute column ? column : Catalyst.alias(key, "key"));
    list(plan.output()).stream().filter(needed::contains).forEach(columns::add);
    return columns;
  }

  private static boolean isSupportedAroundCalls(NamedExpression result) {
    return TermTranslator.supports(
        Buffers.replaceCalls((Expression) result, call -> new Literal(null, call.dataType())));
  }

  /** Whether a plan is one of our scans, with the filters and projections that it takes over. */
  private static boolean isScan(LogicalPlan plan) {
    return (plan instanceof Project || plan instanceof Filter)
        ? (plan.deterministic() && isScan(plan.children().head()))
        : (plan instanceof DataSourceV2ScanRelation relation
            && relation.scan() instanceof NestedScan);
  }

  static boolean areScalars(scala.collection.Seq<Attribute> columns) {
    return columns.forall(column -> SparkTypes.toScalar(column.dataType()).isPresent());
  }
}
