package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.plans.logical.WindowGroupLimit;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import scala.collection.immutable.Seq;

/** Plans the groupings, joins, rankings and unions of local plans run by run. */
public final class LocalStrategy extends SparkStrategy {
  private final Localities localities;

  public LocalStrategy(Localities localities) {
    this.localities = localities;
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    return seq(plan(plan).stream().toList());
  }

  private Optional<SparkPlan> plan(LogicalPlan plan) {
    if (plan instanceof Project project
        && project.child() instanceof Join join
        && project.deterministic()) {
      return join(join, project.projectList().toList());
    } else if (plan instanceof Join join) {
      return join(join, seq(list(join.output())));
    } else if (plan instanceof Aggregate aggregate && LocalAggregateExec.supports(aggregate)) {
      return aggregate(aggregate);
    } else if (plan instanceof Window window && LocalRankExec.supports(window)) {
      List<Expression> partition = list(window.partitionSpec());
      return run(partition, window.child())
          .map(
              run ->
                  new LocalRankExec(
                      run,
                      window.partitionSpec().toList(),
                      window.orderSpec().toList(),
                      window.windowExpressions().head().toAttribute(),
                      planLater(window.child())));
    } else if (plan instanceof WindowGroupLimit limit) {
      // It only spares Spark's window a sort; the filter above that window remains.
      return run(list(limit.partitionSpec()), limit.child()).map(run -> planLater(limit.child()));
    } else if (plan instanceof Union union) {
      int run = Localities.run(list(union.output()), localities.of(union));
      List<SparkPlan> inputs = list(union.children()).stream().map(this::planLater).toList();
      return run < 0
          ? Optional.empty()
          : Optional.of(LocalUnionExec.of(run, union.output().toList(), inputs));
    }
    return Optional.empty();
  }

  private Optional<Expression> run(List<Expression> keys, LogicalPlan input) {
    int run = Localities.run(keys, localities.of(input));
    return run < 0 ? Optional.empty() : Optional.of(keys.get(run));
  }

  private Optional<SparkPlan> aggregate(Aggregate aggregate) {
    List<Expression> grouping = list(aggregate.groupingExpressions());
    Map<ExprId, NodeKey> rising = localities.of(aggregate.child());
    int run = Localities.run(grouping, rising);
    if (run < 0) {
      return Optional.empty();
    }
    Map<Boolean, List<Expression>> constant =
        grouping.stream()
            .collect(Collectors.partitioningBy(key -> Localities.keyOf(key, rising) != null));
    return Optional.of(
        new LocalAggregateExec(
            grouping.get(run),
            seq(Objects.requireNonNull(constant.get(true))),
            seq(Objects.requireNonNull(constant.get(false))),
            aggregate.aggregateExpressions().toList(),
            planLater(aggregate.child())));
  }

  private Optional<SparkPlan> join(Join join, Seq<NamedExpression> output) {
    return Localities.runJoin(join, localities.of(join.left()), localities.of(join.right()))
        .map(
            keys ->
                new LocalJoinExec(
                    join.joinType(),
                    seq(keys.leftKeys()),
                    seq(keys.rightKeys()),
                    keys.rest(),
                    output,
                    planLater(join.left()),
                    planLater(join.right())));
  }
}
