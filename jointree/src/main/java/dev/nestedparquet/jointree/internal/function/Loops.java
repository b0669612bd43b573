package dev.nestedparquet.jointree.internal.function;

import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
/**
 * Steps that apply a function to the longs of each row, and are null where an argument is. They
 * cost a call for each value, so the hottest kernels have loops of their own.
 */
final class Loops {
  private Loops() {}

  static Step map(Invocation call, LongUnaryOperator function) {
    return count -> {
      long[] values = call.argument(0).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        out[i] = function.applyAsLong(values[i]);
      }
    };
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
