package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Predicate;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.collection.immutable.Seq;

/** An inner or left join of the runs that have the same key. It holds one right run at a time. */
public final class LocalJoinExec extends LocalExec {
  private static final long serialVersionUID = 1;

  private final boolean outer;
  private final Seq<Expression> leftKeys;
  private final Seq<Expression> rightKeys;
  private final Option<Expression> condition;
  private final Seq<NamedExpression> results;
  private final SparkPlan left;
  private final SparkPlan right;

  /** Joins on equal keys, of which the first pair rises, and computes the results of each pair. */
  public LocalJoinExec(
      JoinType type,
      Seq<Expression> leftKeys,
      Seq<Expression> rightKeys,
      Option<Expression> condition,
      Seq<NamedExpression> results,
      SparkPlan left,
      SparkPlan right) {
    super(type, leftKeys, rightKeys, condition, results, left, right);
    this.outer = type.equals(LeftOuter$.MODULE$);
    this.leftKeys = leftKeys;
    this.rightKeys = rightKeys;
    this.condition = condition;
    this.results = results;
    this.left = left;
    this.right = right;
  }

  @Override
  public Seq<Attribute> output() {
    return attributes(results);
  }

  @Override
  Expression runKey(int input) {
    return (input == 0 ? leftKeys : rightKeys).head();
  }

  @Override
  Cursor<InternalRow> open(List<Run> inputs) {
    return new Pairs(inputs.get(0), inputs.get(1));
  }

  private final class Pairs implements Cursor<InternalRow> {
    private final Run streamed;
    private final Run held;
    private final boolean hashed = leftKeys.size() > 1;
    private final UnsafeProjection streamedKey;
    private final UnsafeProjection heldKey;
    private final BasePredicate test;
    private final UnsafeProjection finish;
    private final InternalRow missing = new GenericInternalRow(right.output().size());
    private final JoinedRow pair = new JoinedRow();
    private final RowIndex keys = new RowIndex();
    private final RowCopies copies = new RowCopies();
    private final List<List<InternalRow>> rowsByKey = new ArrayList<>();
    private OptionalLong heldRun = OptionalLong.empty();
    private List<InternalRow> candidates = List.of();
    private int tried;
    private boolean started;
    private boolean matched;

    Pairs(Run streamed, Run held) {
      this.streamed = streamed;
      this.held = held;
      streamedKey = projection(list(leftKeys).subList(1, leftKeys.size()), list(left.output()));
      heldKey = projection(list(rightKeys).subList(1, rightKeys.size()), list(right.output()));
      List<Attribute> both = new ArrayList<>(list(left.output()));
      list(right.output())
          .forEach(column -> both.add(outer ? column.withNullability(true) : column));
      test =
          Predicate.create(
              condition.isEmpty() ? Literal.TrueLiteral() : condition.get(), seq(both));
      finish = projection(list(results).stream().map(Expression.class::cast).toList(), both);
    }

    @Override
    public @Nullable InternalRow next() {
      while (streamed.hasRow()) {
        if (!started) {
          findCandidates();
        }
        while (tried < candidates.size()) {
          if (test.eval(pair.apply(streamed.row(), candidates.get(tried++)))) {
            matched = true;
            return finish.apply(pair);
          }
        }
        if (outer && !matched) {
          matched = true;
          return finish.apply(pair.apply(streamed.row(), missing));
        }
        started = false;
        streamed.advance();
      }
      return null;
    }

    private void findCandidates() {
      if (heldRun.isEmpty() || heldRun.getAsLong() != streamed.key()) {
        hold(streamed.key());
      }
      int number = rowsByKey.size() - 1;
      if (hashed) {
        UnsafeRow key = streamedKey.apply(streamed.row());
        number = key.anyNull() ? -1 : keys.find(key);
      }
      candidates = number < 0 ? List.of() : rowsByKey.get(number);
      tried = 0;
      matched = false;
      started = true;
    }

    private void hold(long run) {
      heldRun = OptionalLong.of(run);
      keys.clear();
      copies.clear();
      rowsByKey.clear();
      while (held.hasRow() && held.key() < run) {
        held.advance();
      }
      for (; held.isAt(run); held.advance()) {
        int number = hashed ? keys.add(heldKey.apply(held.row())) : 0;
        if (number == rowsByKey.size()) {
          rowsByKey.add(new ArrayList<>(1));
        }
        rowsByKey
            .get(number)
            .add(held.row() instanceof UnsafeRow unsafe ? copies.add(unsafe) : held.row().copy());
      }
    }
  }
}
