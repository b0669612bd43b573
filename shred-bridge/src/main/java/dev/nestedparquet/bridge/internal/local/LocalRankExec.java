package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Ascending$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.RowNumber;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;

/** Numbers the rows of each window from 1. It holds and sorts one run at a time. */
public final class LocalRankExec extends LocalExec {
  private static final long serialVersionUID = 1;

  private final Expression run;
  private final Seq<Expression> partition;
  private final Seq<SortOrder> order;
  private final Attribute number;
  private final SparkPlan child;

  public LocalRankExec(
      Expression run,
      Seq<Expression> partition,
      Seq<SortOrder> order,
      Attribute number,
      SparkPlan child) {
    super(run, partition, order, number, child);
    this.run = run;
    this.partition = partition;
    this.order = order;
    this.number = number;
    this.child = child;
  }

  static boolean supports(Window window) {
    return window.windowExpressions().size() == 1
        && window.windowExpressions().head() instanceof Alias alias
        && alias.child() instanceof WindowExpression call
        && call.windowFunction() instanceof RowNumber;
  }

  @Override
  public Seq<Attribute> output() {
    return seq(FlatPlans.concat(list(child.output()), List.of(number)));
  }

  @Override
  Expression runKey(int input) {
    return run;
  }

  @Override
  Cursor<InternalRow> open(List<Run> inputs) {
    return new Numbers(inputs.get(0));
  }

  private final class Numbers implements Cursor<InternalRow> {
    private final Run input;
    private final Comparator<InternalRow> byWindow;
    private final Comparator<InternalRow> byOrder;
    private final UnsafeProjection finish = projection(list(output()), list(output()));
    private final List<InternalRow> rows = new ArrayList<>();
    private final InternalRow counter =
        new SpecificInternalRow(seq(List.of(DataTypes.IntegerType)));
    private final JoinedRow numbered = new JoinedRow();
    private int emitted;

    Numbers(Run input) {
      this.input = input;
      List<SortOrder> windows = new ArrayList<>();
      for (Expression key : list(partition)) {
        windows.add(new SortOrder(key, Ascending$.MODULE$, NullsFirst$.MODULE$, seq(List.of())));
      }
      byWindow = RowOrdering.create(seq(windows), child.output());
      byOrder = RowOrdering.create(seq(FlatPlans.concat(windows, list(order))), child.output());
    }

    @Override
    public @Nullable InternalRow next() {
      if (emitted == rows.size()) {
        if (!input.hasRow()) {
          return null;
        }
        rows.clear();
        emitted = 0;
        for (long key = input.key(); input.isAt(key); input.advance()) {
          rows.add(input.row().copy());
        }
        rows.sort(byOrder);
      }
      InternalRow row = rows.get(emitted);
      boolean first = emitted == 0 || byWindow.compare(rows.get(emitted - 1), row) != 0;
      counter.setInt(0, first ? 1 : counter.getInt(0) + 1);
      emitted++;
      return finish.apply(numbered.apply(row, counter));
    }
  }
}
