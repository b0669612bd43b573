package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of a function in a program. Its vectors stay the same from batch to batch, but their
 * arrays may not: within a lambda, a batch has any number of rows.
 */
public interface Invocation {
  /** The arguments, without a lambda. */
  List<Vector> arguments();

  /** The last argument, if the function takes a lambda. */
  LambdaBody lambda();

  Vector result();

  AnsiMode mode();

  /**
   * Whether Spark would evaluate the call for this row. Any other row may get any valid value, and
   * must not fail.
   */
  boolean isEvaluated(int row);

  /**
   * Gives up on a row, for which Spark's own code then raises its own error. It does nothing for a
   * row that is not evaluated, or whose result is marked as null.
   */
  void fail(int row, EvaluationException.Reason reason);

  /**
   * Leaves a row to Spark's own code, which writes its result or raises its error. The embedded API
   * has no such code, so there the row fails.
   */
  void defer(int row);

  /** Fails for a row in ANSI mode, and otherwise makes it null. */
  default void failOrNull(int row, EvaluationException.Reason reason) {
    if (mode() == AnsiMode.ON) {
      fail(row, reason);
    }
    result().setNull(row);
  }

  /** Prepares Spark's own code for this call, if there is any. */
  ExternalFunction.@Nullable Rows openOriginal();

  default Vector argument(int index) {
    return arguments().get(index);
  }

  /** Empties the result, and makes room for a batch. */
  default Vector start(int count) {
    Vector result = result();
    result.reset();
    result.ensureCapacity(count);
    return result;
  }

  /** Starts a scalar result that is null wherever an argument is. */
  default Vector startWithNulls(int count) {
    Vector result = start(count);
    for (Vector argument : arguments()) {
      if (argument.mayHaveNulls()) {
        boolean[] from = argument.nulls();
        boolean[] to = result.writableNulls();
        for (int i = 0; i < count; i++) {
          to[i] |= from[i];
        }
      }
    }
    return result;
  }
}
