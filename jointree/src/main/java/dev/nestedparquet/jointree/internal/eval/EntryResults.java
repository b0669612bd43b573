package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.ArgumentOrder;
import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.jointree.internal.function.Invocation;
import dev.nestedparquet.jointree.internal.function.LambdaBody;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a kernel once for each entry of a dictionary, where that is its only argument that is no
 * constant. The results are the dictionary of the call's own vector, so that further calls and a
 * grouping can work by entry too.
 *
 * <p>A filter may leave far fewer rows than there are entries. So the kernel runs on the rows until
 * it has seen as many of them as the dictionary has entries, which at worst doubles its work.
 */
final class EntryResults implements Step {
  private final BoundCall rows;
  private final Step byRow;
  private final Vector input;
  private @Nullable Vector dictionary;
  private long rowsUntilEntries;

  /** Null until it pays to compute them, and for good if the call may fail for an entry. */
  private @Nullable Vector results;

  private boolean onlyNullGivesNull;

  private EntryResults(BoundCall rows, Step byRow, Vector input) {
    this.rows = rows;
    this.byRow = byRow;
    this.input = input;
  }

  /** The step of a call, which goes by entry where it can and where that is worth a look-up. */
  static Step bind(BoundCall bound) {
    Call call = bound.call();
    Step byRow = call.operator().kernel().bind(bound);
    List<ScanTerm> varying =
        call.arguments().stream().filter(argument -> !(argument instanceof Constant)).toList();
    // A strict call gives null for the last entry, as a dictionary must have it.
    boolean suits =
        call.operator().order() == ArgumentOrder.STRICT
            && varying.size() == 1
            && !(varying.get(0) instanceof Lambda)
            && call.fieldType() instanceof ScalarType
            && varying.get(0).fieldType() instanceof ScalarType type
            && (type.equals(ScalarType.STRING) || call.operator().kernel().prefersEntries());
    return suits
        ? new EntryResults(bound, byRow, bound.argument(call.arguments().indexOf(varying.get(0))))
        : byRow;
  }

  @Override
  public void run(int count) {
    Vector entries = input.dictionary();
    if (entries != dictionary) {
      dictionary = entries;
      results = null;
      rowsUntilEntries = entries == null ? 0 : entries.capacity();
    }
    if (entries != null && rowsUntilEntries > 0) {
      rowsUntilEntries -= count;
      results = rowsUntilEntries > 0 ? null : evaluate(entries);
    }
    if (results == null) {
      byRow.run(count);
    } else {
      lookUp(results, count);
    }
  }

  @Override
  public long builtBytes() {
    return results == null ? byRow.builtBytes() : 0;
  }

  private @Nullable Vector evaluate(Vector entries) {
    Call call = rows.call();
    int size = entries.capacity();
    List<Vector> arguments = new ArrayList<>();
    for (ScanTerm argument : call.arguments()) {
      arguments.add(
          argument instanceof Constant constant
              ? constant.repeat(call.operator() == Operator.IN ? 1 : size)
              : entries);
    }
    Trial trial =
        new Trial(
            new BoundCall(call, arguments, null, Mask.ALL, new Vector(call.fieldType(), size)));
    call.operator().kernel().bind(trial).run(size);
    onlyNullGivesNull = Arrays.equals(trial.result().nulls(), entries.nulls());
    return trial.mayHaveFailed ? null : trial.result();
  }

  private void lookUp(Vector entries, int count) {
    Vector out = rows.start(count);
    out.useDictionary(entries);
    int[] ids = input.ids();
    System.arraycopy(ids, 0, out.ids(), 0, count);
    long[] from = entries.values();
    long[] to = out.values();
    for (int i = 0; i < count; i++) {
      to[i] = from[ids[i]];
    }
    if (input.mayHaveNulls() || !onlyNullGivesNull) {
      boolean[] nulls = out.writableNulls();
      for (int i = 0; i < count; i++) {
        nulls[i] = entries.nulls()[ids[i]];
      }
    }
  }

  /** A call on entries, which must not raise an error: it may be that no row has them. */
  private static final class Trial implements Invocation {
    private final BoundCall entries;
    private boolean mayHaveFailed;

    Trial(BoundCall entries) {
      this.entries = entries;
    }

    @Override
    public List<Vector> arguments() {
      return entries.arguments();
    }

    @Override
    public LambdaBody lambda() {
      return entries.lambda();
    }

    @Override
    public Vector result() {
      return entries.result();
    }

    @Override
    public AnsiMode mode() {
      return entries.mode();
    }

    @Override
    public boolean isEvaluated(int row) {
      return true;
    }

    @Override
    public ExternalFunction.@Nullable Rows openOriginal() {
      return null;
    }

    @Override
    public void fail(int row, EvaluationException.Reason reason) {
      mayHaveFailed |= !result().nulls()[row];
    }

    @Override
    public void defer(int row) {
      if (entries.call().canFailItself()) {
        mayHaveFailed |= !result().nulls()[row];
      } else {
        entries.defer(row);
      }
    }
  }
}
