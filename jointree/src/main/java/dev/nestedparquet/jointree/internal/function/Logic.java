package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** Three-valued logic. */
public final class Logic {
  private Logic() {}

  /** Whether a boolean is not null, and is this 0 or 1. */
  public static boolean is(Vector vector, int row, long value) {
    return vector.values()[row] == value && !vector.nulls()[row];
  }

  static Step not(Invocation call) {
    return count -> {
      long[] in = call.argument(0).values();
      long[] result = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        result[i] = in[i] ^ 1;
      }
    };
  }

  static Step isNull(Invocation call) {
    Vector value = call.argument(0);
    return count -> {
      long[] result = call.start(count).values();
      if (!value.mayHaveNulls()) {
        Arrays.fill(result, 0, count, 0);
        return;
      }
      boolean[] nulls = value.nulls();
      for (int i = 0; i < count; i++) {
        result[i] = nulls[i] ? 1 : 0;
      }
    };
  }

  static Step and(Invocation call) {
    return count -> {
      long[] a = call.argument(0).values();
      long[] b = call.argument(1).values();
      long[] result = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        result[i] = a[i] & b[i];
      }
      settleNulls(call, 0, count);
    };
  }

  static Step or(Invocation call) {
    return count -> {
      long[] a = call.argument(0).values();
      long[] b = call.argument(1).values();
      long[] result = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        result[i] = a[i] | b[i];
      }
      settleNulls(call, 1, count);
    };
  }

  /** A null operand makes the result null, unless the other one alone decides it. */
  private static void settleNulls(Invocation call, long decisive, int count) {
    if (call.result().mayHaveNulls()) {
      Vector left = call.argument(0);
      Vector right = call.argument(1);
      boolean[] nulls = call.result().writableNulls();
      for (int i = 0; i < count; i++) {
        nulls[i] &= !is(left, i, decisive) && !is(right, i, decisive);
      }
    }
  }
}
