package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.ImperativeAggregate;
import org.apache.spark.sql.catalyst.optimizer.NormalizeFloatingNumbers$;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/** Groups each run on its own, in one pass. It holds the groups of one run at a time. */
public final class LocalAggregateExec extends LocalExec {
  private static final long serialVersionUID = 1;

  private final Expression run;
  private final Seq<Expression> constantKeys;
  private final Seq<Expression> otherKeys;
  private final Seq<NamedExpression> results;
  private final SparkPlan child;

  /**
   * Groups by both lists of keys.
   *
   * @param constantKeys those that are the same throughout a run
   */
  public LocalAggregateExec(
      Expression run,
      Seq<Expression> constantKeys,
      Seq<Expression> otherKeys,
      Seq<NamedExpression> results,
      SparkPlan child) {
    super(run, constantKeys, otherKeys, results, child);
    this.run = run;
    this.constantKeys = constantKeys;
    this.otherKeys = otherKeys;
    this.results = results;
    this.child = child;
  }

  static boolean supports(Aggregate aggregate) {
    return aggregate.deterministic()
        && list(aggregate.groupingExpressions()).stream().allMatch(Attribute.class::isInstance)
        && Buffers.calls(list(aggregate.aggregateExpressions())).stream()
            .allMatch(
                call ->
                    !call.isDistinct()
                        && call.filter().isEmpty()
                        && (call.aggregateFunction() instanceof DeclarativeAggregate
                            || call.aggregateFunction() instanceof ImperativeAggregate));
  }

  @Override
  public Seq<Attribute> output() {
    return attributes(results);
  }

  @Override
  Expression runKey(int input) {
    return run;
  }

  @Override
  Cursor<InternalRow> open(List<Run> inputs) {
    return new Groups(inputs.get(0));
  }

  private final class Groups implements Cursor<InternalRow> {
    private final Run input;
    private final Buffers buffers;
    private final UnsafeProjection constants;
    private final UnsafeProjection keys;
    private final UnsafeProjection finish;
    private final RowIndex groups = new RowIndex();
    private final List<Buffers.Buffer> states = new ArrayList<>();
    private final JoinedRow allKeys = new JoinedRow();
    private final JoinedRow whole = new JoinedRow();
    private int count;
    private int emitted;

    Groups(Run input) {
      this.input = input;
      List<Attribute> columns = list(child.output());
      buffers = new Buffers(list(results), columns);
      constants = projection(list(constantKeys), columns);
      keys =
          projection(
              list(otherKeys).stream().map(NormalizeFloatingNumbers$.MODULE$::normalize).toList(),
              columns);
      List<Attribute> finished = new ArrayList<>(buffers.columns());
      FlatPlans.concat(list(constantKeys), list(otherKeys))
          .forEach(key -> finished.add((Attribute) key));
      finish = projection(buffers.results(), finished);
    }

    @Override
    public @Nullable InternalRow next() {
      if (emitted == count) {
        if (!input.hasRow()) {
          return null;
        }
        readRun();
      }
      int group = emitted++;
      allKeys.withRight(otherKeys.isEmpty() ? InternalRow.empty() : groups.row(group));
      return finish.apply(whole.apply(buffers.finish(states.get(group)), allKeys));
    }

    private void readRun() {
      boolean single = otherKeys.isEmpty();
      allKeys.withLeft(constants.apply(input.row()));
      groups.clear();
      count = 0;
      emitted = 0;
      for (long key = input.key(); input.isAt(key); input.advance()) {
        int group = single ? 0 : groups.add(keys.apply(input.row()));
        if (group == count) {
          if (count++ == states.size()) {
            states.add(buffers.create());
          }
          buffers.reset(states.get(group));
        }
        buffers.update(states.get(group), input.row());
      }
    }
  }
}
