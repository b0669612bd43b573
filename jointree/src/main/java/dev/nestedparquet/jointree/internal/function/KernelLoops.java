package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.function.IntToLongFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;

/**
 * Steps that apply a function to the longs of each row, and are null where an argument is. They
 * cost a call for each value, so the hottest kernels have loops of their own.
 */
final class KernelLoops {
  private KernelLoops() {}

  static Step map(Invocation call, LongUnaryOperator function) {
    return count -> {
      long[] values = call.argument(0).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        out[i] = function.applyAsLong(values[i]);
      }
    };
  }

  /** Leaves a value that lies further from zero than a limit to the host. */
  static Step mapWithin(Invocation call, long limit, LongUnaryOperator function) {
    return count -> {
      long[] values = call.argument(0).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        if (values[i] < -limit || values[i] > limit) {
          call.defer(i);
        } else {
          out[i] = function.applyAsLong(values[i]);
        }
      }
    };
  }

  /**
   * Calls a function of the row's index once for each run of rows with the same arguments, as the
   * descendants of one row are. It passes over nulls, and over rows that are not evaluated: those
   * get no result when they are deferred, so they have none to hand on to the rest of their run.
   */
  static Step mapRuns(Invocation call, IntToLongFunction function) {
    Vector[] arguments = call.arguments().toArray(Vector[]::new);
    return count -> {
      boolean[] nulls = call.startWithNulls(count).nulls();
      long[] out = call.result().values();
      int last = -1;
      for (int i = 0; i < count; i++) {
        if (nulls[i] || !call.isEvaluated(i)) {
          out[i] = 0;
        } else {
          out[i] = repeats(arguments, last, i) ? out[last] : function.applyAsLong(i);
          last = i;
        }
      }
    };
  }

  /** Whether a row has the very arguments of an earlier one, which is negative if there is none. */
  static boolean repeats(Vector[] arguments, int earlier, int row) {
    for (Vector argument : arguments) {
      if (earlier < 0 || !argument.isIdentical(earlier, row)) {
        return false;
      }
    }
    return true;
  }

  static Step combine(Invocation call, LongBinaryOperator function) {
    return count -> {
      long[] left = call.argument(0).values();
      long[] right = call.argument(1).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        out[i] = function.applyAsLong(left[i], right[i]);
      }
    };
  }
}
