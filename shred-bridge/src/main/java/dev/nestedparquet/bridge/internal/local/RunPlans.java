package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.exec.BatchAggregateExec;
import dev.nestedparquet.spark.internal.exec.BatchRunLookupExec;
import dev.nestedparquet.spark.internal.exec.BatchUnnestExec;
import dev.nestedparquet.spark.internal.exec.Grouping;
import dev.nestedparquet.spark.internal.rewrite.Measure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.CollectList;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;

/** Plans the groupings, joins and nestings of batches that have a rising key. */
final class RunPlans {
  private final BatchPlans plans;
  private final Localities localities;

  RunPlans(BatchPlans plans, Localities localities) {
    this.plans = plans;
    this.localities = localities;
  }

  /** Groups each run on its own, and gives those of the results that are needed. */
  Optional<SparkPlan> aggregate(Aggregate aggregate, AttributeSet needed) {
    List<Expression> grouping = list(aggregate.groupingExpressions());
    Map<ExprId, NodeKey> rising = localities.of(aggregate.child());
    int run = Localities.run(grouping, rising);
    Optional<SparkPlan> input =
        run < 0 ? Optional.empty() : plans.batches(aggregate.child(), aggregate.references());
    if (input.isEmpty()) {
      return input;
    }
    List<NamedExpression> wanted =
        list(aggregate.aggregateExpressions()).stream()
            .filter(named -> needed.contains(named.toAttribute()))
            .toList();
    // The run's key comes first, since it needs no hashing, and it implies all others that rise.
    List<Expression> keys = new ArrayList<>(List.of(grouping.get(run)));
    for (Expression key : grouping) {
      boolean read =
          wanted.stream().anyMatch(named -> ((Expression) named).exists(key::semanticEquals));
      if (!keys.contains(key) && (read || Localities.keyOf(key, rising) == null)) {
        keys.add(key);
      }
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
    values.add(keys.get(0));
    SparkPlan groups =
        new BatchAggregateExec(
            new Grouping(keys.size(), kinds, Aggregation.Mode.COMPLETE),
            seq(values),
            seq(output),
            input.get());
    List<NamedExpression> results = new ArrayList<>();
    for (NamedExpression named : wanted) {
      results.add(
          (NamedExpression)
              Buffers.replaceCalls(
                  (Expression) named, call -> Objects.requireNonNull(calls.get(call))));
    }
    return Optional.of(new ProjectExec(seq(results), groups));
  }

  /** The join on its rising key, if that is its only one. */
  Optional<SparkPlan> join(Join join, Localities.RunJoin keys, AttributeSet needed) {
    if (keys.leftKeys().size() > 1) {
      return Optional.empty();
    }
    Expression key = keys.rightKeys().get(0);
    return plans
        .select(BatchPlans.keyAndColumns(keys.leftKeys().get(0), join.left(), needed), join.left())
        .flatMap(
            parents ->
                !Localities.isInner(join)
                        && join.right() instanceof Aggregate bags
                        && collectsEachRun(bags, key)
                    ? nest(parents, bags, key, needed)
                    : pair(parents, join, key, needed));
  }

  /** Whether the groups are the runs of a key, and all that is made of them is one list. */
  private boolean collectsEachRun(Aggregate aggregate, Expression key) {
    List<AggregateExpression> calls = Buffers.calls(list(aggregate.aggregateExpressions()));
    List<Expression> keys = list(aggregate.groupingExpressions());
    Map<ExprId, NodeKey> rising = localities.of(aggregate.child());
    return calls.size() == 1
        && calls.get(0).aggregateFunction() instanceof CollectList collect
        && !collect.children().head().nullable()
        && keys.stream().allMatch(each -> Localities.keyOf(each, rising) != null)
        && keys.get(Localities.run(keys, rising)).semanticEquals(key);
  }

  /** Looks up each parent's elements as a list, which is never built by a grouping. */
  private Optional<SparkPlan> nest(
      SparkPlan parents, Aggregate bags, Expression key, AttributeSet needed) {
    AggregateExpression collect = Buffers.calls(list(bags.aggregateExpressions())).get(0);
    Attribute bag = Catalyst.attribute("bag", collect.dataType(), true);
    List<NamedExpression> results = columnsAfterKey(parents);
    for (NamedExpression named : list(bags.aggregateExpressions())) {
      if (needed.contains(named.toAttribute())) {
        Expression value =
            Buffers.replaceCalls(
                named instanceof Alias alias ? alias.child() : (Expression) named, call -> bag);
        if (!value.references().subsetOf(bag.references())) {
          return Optional.empty();
        }
        results.add(
            Catalyst.as(
                value == bag ? bag : Catalyst.onlyIf(new IsNotNull(bag), value),
                named.toAttribute().withNullability(true)));
      }
    }
    return lookUp(bag, parents, key, collect.aggregateFunction().children().head(), bags.child())
        .flatMap(lists -> BatchPlans.project(results, lists));
  }

  /** Looks up each left row's partners as a list of structs, and unnests that. */
  private Optional<SparkPlan> pair(
      SparkPlan parents, Join join, Expression key, AttributeSet needed) {
    List<NamedExpression> columns = BatchPlans.keyAndColumns(key, join.right(), needed);
    List<Expression> fields = new ArrayList<>();
    for (NamedExpression column : columns) {
      fields.add(new Literal(UTF8String.fromString("_" + fields.size()), DataTypes.StringType));
      fields.add(column instanceof Alias alias ? alias.child() : (Expression) column);
    }
    Expression struct = new CreateNamedStruct(seq(fields));
    JoinKind kind = Localities.isInner(join) ? JoinKind.INNER : JoinKind.OUTER;
    boolean mayLack = kind == JoinKind.OUTER;
    Attribute partners =
        Catalyst.attribute("partners", new ArrayType(struct.dataType(), false), true);
    Attribute partner = Catalyst.attribute("partner", struct.dataType(), mayLack);
    Attribute position = Catalyst.attribute("position", DataTypes.IntegerType, mayLack);
    List<NamedExpression> results = columnsAfterKey(parents);
    for (int i = 1; i < columns.size(); i++) {
      Attribute column = columns.get(i).toAttribute();
      results.add(
          Catalyst.as(Catalyst.field(partner, i), mayLack ? column.withNullability(true) : column));
    }
    return lookUp(partners, parents, key, struct, join.right())
        .map(lists -> new BatchUnnestExec(kind, partner, position, lists))
        .flatMap(pairs -> BatchPlans.project(results, pairs));
  }

  private Optional<SparkPlan> lookUp(
      Attribute list, SparkPlan parents, Expression key, Expression element, LogicalPlan children) {
    return plans
        .select(List.of(Catalyst.alias(key, "key"), Catalyst.alias(element, "element")), children)
        .map(elements -> new BatchRunLookupExec(list, parents, elements));
  }

  private static List<NamedExpression> columnsAfterKey(SparkPlan plan) {
    return new ArrayList<>(list(plan.output()).subList(1, plan.output().size()));
  }
}
