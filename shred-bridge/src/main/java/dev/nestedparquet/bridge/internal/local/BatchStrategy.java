package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.jointree.internal.batch.TableJoin;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.BatchAggregateExec;
import dev.nestedparquet.spark.internal.exec.BatchJoinExec;
import dev.nestedparquet.spark.internal.exec.Grouping;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import dev.nestedparquet.spark.internal.rewrite.Measure;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.adaptive.BroadcastQueryStageExec;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;
import scala.collection.immutable.Seq;

/**
 * Keeps a scan's rows in batches for as long as it can: through projections, broadcast joins on an
 * integer, and a local aggregate on top of those.
 */
public final class BatchStrategy extends SparkStrategy {
  private record Side(LogicalPlan plan, Expression key, Option<HintInfo> hint) {}

  private final Localities localities;

  public BatchStrategy(Localities localities) {
    this.localities = localities;
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    Optional<SparkPlan> planned = Optional.empty();
    if (plan instanceof Aggregate aggregate && LocalAggregateExec.supports(aggregate)) {
      planned = aggregate(aggregate);
    } else if (plan instanceof Project project
        && project.child() instanceof Join join
        && project.deterministic()) {
      planned =
          joinToRows(join, project.references())
              .map(rows -> new ProjectExec(project.projectList(), rows));
    } else if (plan instanceof Join join) {
      planned =
          joinToRows(join, join.outputSet())
              .map(rows -> new ProjectExec(seq(list(join.output())), rows));
    }
    return seq(planned.stream().toList());
  }

  /** A plan that gives batches with at least these columns, in any order. */
  private Optional<SparkPlan> batches(LogicalPlan plan, AttributeSet needed) {
    if (isScan(plan)) {
      return areScalars(plan.output()) ? Optional.of(planLater(plan)) : Optional.empty();
    } else if (plan instanceof Project project && project.deterministic()) {
      return batches(project.child(), project.references())
          .flatMap(input -> project(list(project.projectList()), input));
    }
    return plan instanceof Join join && rest(join).isEmpty()
        ? join(join, needed)
        : Optional.empty();
  }

  private static Optional<SparkPlan> project(List<NamedExpression> results, SparkPlan input) {
    if (results.equals(list(input.output()))) {
      return Optional.of(input);
    }
    return areScalars(LocalExec.attributes(seq(results)))
            && results.stream().allMatch(named -> TermTranslator.supports((Expression) named))
        ? Optional.of(new ProjectExec(seq(results), input))
        : Optional.empty();
  }

  /** Whether a plan is one of our scans, with the filters and projections that it takes over. */
  private static boolean isScan(LogicalPlan plan) {
    return (plan instanceof Project || plan instanceof Filter)
        ? (plan.deterministic() && isScan(plan.children().head()))
        : (plan instanceof DataSourceV2ScanRelation relation
            && relation.scan() instanceof NestedScan);
  }

  private static boolean areScalars(scala.collection.Seq<Attribute> columns) {
    return columns.forall(column -> SparkTypes.toScalar(column.dataType()).isPresent());
  }

  private Optional<SparkPlan> aggregate(Aggregate aggregate) {
    List<Expression> keys = list(aggregate.groupingExpressions());
    int run = Localities.run(keys, localities.of(aggregate.child()));
    Optional<SparkPlan> input =
        run < 0 ? Optional.empty() : batches(aggregate.child(), aggregate.references());
    if (input.isEmpty()) {
      return input;
    }
    List<Expression> values = new ArrayList<>(keys);
    List<AggregateCall.Kind> kinds = new ArrayList<>();
    List<Attribute> output = new ArrayList<>(keys.stream().map(Attribute.class::cast).toList());
    Map<AggregateExpression, Attribute> calls = new HashMap<>();
    for (AggregateExpression call :
        new LinkedHashSet<>(Buffers.calls(list(aggregate.aggregateExpressions())))) {
      // A program's sums are in ANSI mode, and so fail on an overflow as a complete aggregation
      // does.
      Measure measure = Measure.of(call).orElse(null);
      if (measure == null) {
        return Optional.empty();
      }
      Attribute result =
          Catalyst.attribute(
              call.aggregateFunction().prettyName(), call.dataType(), call.nullable());
      values.add(measure.argument());
      kinds.add(measure.kind());
      output.add(result);
      calls.put(call, result);
    }
    values.add(keys.get(run));
    SparkPlan groups =
        new BatchAggregateExec(
            new Grouping(keys.size(), kinds, Aggregation.Mode.COMPLETE),
            seq(values),
            seq(output),
            input.get());
    List<NamedExpression> results = new ArrayList<>();
    for (NamedExpression named : list(aggregate.aggregateExpressions())) {
      results.add(
          (NamedExpression)
              Buffers.replaceCalls(
                  (Expression) named, call -> Objects.requireNonNull(calls.get(call))));
    }
    return Optional.of(new ProjectExec(seq(results), groups));
  }

  /** The join, with Spark testing what its key leaves of the condition. */
  private Optional<SparkPlan> joinToRows(Join join, AttributeSet needed) {
    Option<Expression> rest = rest(join);
    if (rest.isEmpty()) {
      return join(join, needed);
    }
    return Localities.isInner(join)
        ? join(join, needed.$plus$plus(rest.get().references()))
            .map(pairs -> new FilterExec(rest.get(), pairs))
        : Optional.empty();
  }

  private static Option<Expression> rest(Join join) {
    var parts = ExtractEquiJoinKeys.unapply(join);
    return parts.isEmpty() ? join.condition() : parts.get()._4();
  }

  /** The join on its key alone. */
  private Optional<SparkPlan> join(Join join, AttributeSet needed) {
    var parts = ExtractEquiJoinKeys.unapply(join);
    if (parts.isEmpty()
        || !Localities.isInnerOrLeft(join)
        || Localities.runJoin(join, localities.of(join.left()), localities.of(join.right()))
            .isPresent()) {
      return Optional.empty();
    }
    List<Expression> leftKeys = list(parts.get()._2());
    List<Expression> rightKeys = list(parts.get()._3());
    // Spark makes two keys of a null-safe equality: coalesce(key, 0) and isnull(key).
    boolean nullsMatch = join.condition().get() instanceof EqualNullSafe;
    if (leftKeys.size() != (nullsMatch ? 2 : 1)
        || !leftKeys.get(0).dataType().equals(DataTypes.LongType)) {
      return Optional.empty();
    }
    Function<List<Expression>, Expression> key =
        keys -> nullsMatch ? keys.get(1).children().head() : keys.get(0);
    Side left = new Side(join.left(), key.apply(leftKeys), join.hint().leftHint());
    Side right = new Side(join.right(), key.apply(rightKeys), join.hint().rightHint());
    TableJoin how =
        new TableJoin(Localities.isInner(join) ? JoinKind.INNER : JoinKind.OUTER, nullsMatch);
    return join(how, left, right, needed)
        .or(() -> how.isOuter() ? Optional.empty() : join(how, right, left, needed));
  }

  private Optional<SparkPlan> join(TableJoin how, Side streamed, Side built, AttributeSet needed) {
    if (!isBroadcast(built, streamed) || !areScalars(built.plan().output())) {
      return Optional.empty();
    }
    List<NamedExpression> builtColumns = keyAndColumns(built, needed);
    return batches(streamed.plan(), needed.$plus$plus(streamed.key().references()))
        .flatMap(input -> project(keyAndColumns(streamed, needed), input))
        .map(
            input ->
                new BatchJoinExec(
                    how,
                    input,
                    batches(built.plan(), built.plan().outputSet())
                        .flatMap(rows -> project(builtColumns, rows))
                        .orElseGet(
                            () -> new ProjectExec(seq(builtColumns), planLater(built.plan())))));
  }

  private static List<NamedExpression> keyAndColumns(Side side, AttributeSet needed) {
    List<NamedExpression> columns = new ArrayList<>();
    columns.add(side.key() instanceof Attribute key ? key : Catalyst.alias(side.key(), "key"));
    list(side.plan().output()).stream().filter(needed::contains).forEach(columns::add);
    return columns;
  }

  private static boolean isBroadcast(Side built, Side streamed) {
    if (built.plan() instanceof LogicalQueryStage stage
        && stage.physicalPlan() instanceof BroadcastQueryStageExec) {
      // Spark has made a table of its own already.
      return false;
    }
    if (built.hint().isDefined() || streamed.hint().isDefined()) {
      return streamed.hint().isEmpty() && Localities.isBroadcast(built.hint());
    }
    double size = built.plan().stats().sizeInBytes().doubleValue();
    return size <= (double) Settings.current().broadcastBytes()
        && size <= streamed.plan().stats().sizeInBytes().doubleValue();
  }
}
