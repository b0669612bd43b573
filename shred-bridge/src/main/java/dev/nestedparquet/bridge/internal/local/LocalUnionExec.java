package dev.nestedparquet.bridge.internal.local;

import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/** Merges two inputs by a key that rises in both. */
public final class LocalUnionExec extends LocalExec {
  private static final long serialVersionUID = 1;

  private final int run;
  private final Seq<Attribute> output;

  /** Merges by the column at index {@code run}. */
  public LocalUnionExec(int run, Seq<Attribute> output, SparkPlan left, SparkPlan right) {
    super(run, output, left, right);
    this.run = run;
    this.output = output;
  }

  /** Merges any number of inputs, in a balanced tree. */
  static SparkPlan of(int run, Seq<Attribute> output, List<SparkPlan> inputs) {
    int half = inputs.size() / 2;
    return half == 0
        ? inputs.get(0)
        : new LocalUnionExec(
            run,
            output,
            of(run, output, inputs.subList(0, half)),
            of(run, output, inputs.subList(half, inputs.size())));
  }

  @Override
  public Seq<Attribute> output() {
    return output;
  }

  @Override
  Expression runKey(int input) {
    return children().apply(input).output().apply(run);
  }

  @Override
  Cursor<InternalRow> open(List<Run> inputs) {
    Run left = inputs.get(0);
    Run right = inputs.get(1);
    return new Cursor<>() {
      private @Nullable Run taken;

      @Override
      public @Nullable InternalRow next() {
        if (taken != null) {
          taken.advance();
        }
        Run least = !right.hasRow() || (left.hasRow() && left.key() <= right.key()) ? left : right;
        taken = least;
        return least.hasRow() ? least.row() : null;
      }
    };
  }
}
