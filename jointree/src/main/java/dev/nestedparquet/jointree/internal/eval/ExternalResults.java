package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of a function without a kernel, which is called as seldom as its inputs allow: once
 * for each entry of a dictionary that is its only argument, once for a run of rows with the same
 * arguments, as the descendants of one row are, and once for a row however many terms have the
 * call. It is only ever called for a row that Spark would call it for.
 */
final class ExternalResults {
  private static final int NONE = -1;

  /** Results for a dictionary's entries outlive their batch only up to this size. */
  private static final long MAX_KEPT_BYTES = 8 << 20;

  private final ExternalFunction function;
  private final Vector results;
  private int size;

  /** By row of the batch, and by entry of the dictionary, the index of its result. */
  private int[] byRow = {};

  private int[] byEntry = {};
  private @Nullable Vector dictionary;
  private boolean batchStarted;
  private long bytesBeforeBatch;

  ExternalResults(ExternalCall call) {
    function = call.function();
    results = new Vector(call.fieldType(), 0);
  }

  void forgetBatch() {
    batchStarted = false;
  }

  long batchBytes() {
    return results.ownedBytes() - bytesBeforeBatch;
  }

  /** The step that gives the results for the rows of a mask, and any valid value for the others. */
  Step bind(List<Vector> arguments, Mask mask, Vector out) {
    ExternalFunction.Rows rows = function.open(arguments);
    Vector[] inputs = arguments.toArray(Vector[]::new);
    return count -> {
      Vector entries = inputs.length == 1 ? inputs[0].dictionary() : null;
      if (!batchStarted) {
        startBatch(entries, count);
      }
      rows.startBatch();
      if (entries != null && entries == dictionary) {
        evaluateEntries(rows, inputs[0].ids(), mask, count);
      } else {
        evaluateRuns(rows, inputs, mask, count);
      }
      out.gatherOrNull(results, byRow, count);
    };
  }

  private void startBatch(@Nullable Vector entries, int count) {
    batchStarted = true;
    if (entries == null || entries != dictionary || results.ownedBytes() > MAX_KEPT_BYTES) {
      results.reset();
      size = 0;
      dictionary = entries;
      byEntry = entries == null ? byEntry : unset(byEntry, entries.capacity());
    }
    byRow = unset(byRow, count);
    bytesBeforeBatch = results.ownedBytes();
  }

  private static int[] unset(int[] reusable, int length) {
    int[] indexes = reusable.length < length ? new int[length] : reusable;
    Arrays.fill(indexes, 0, length, NONE);
    return indexes;
  }

  private void evaluateEntries(ExternalFunction.Rows rows, int[] ids, Mask mask, int count) {
    for (int row = 0; row < count; row++) {
      if (byRow[row] == NONE && mask.includes(row)) {
        if (byEntry[ids[row]] == NONE) {
          byEntry[ids[row]] = evaluate(rows, row);
        }
        byRow[row] = byEntry[ids[row]];
      }
    }
  }

  private void evaluateRuns(ExternalFunction.Rows rows, Vector[] inputs, Mask mask, int count) {
    int last = NONE;
    for (int row = 0; row < count; row++) {
      if (byRow[row] == NONE && mask.includes(row)) {
        byRow[row] = last != NONE && repeats(inputs, last, row) ? byRow[last] : evaluate(rows, row);
        last = row;
      }
    }
  }

  private int evaluate(ExternalFunction.Rows rows, int row) {
    results.ensureCapacity(size + 1);
    rows.evaluate(row, results, size);
    return size++;
  }

  private static boolean repeats(Vector[] inputs, int earlier, int row) {
    for (Vector input : inputs) {
      if (!input.isIdentical(earlier, row)) {
        return false;
      }
    }
    return true;
  }
}
