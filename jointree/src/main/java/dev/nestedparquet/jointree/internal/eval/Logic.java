package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Three-valued logic, and how nulls pass through the other operators. */
final class Logic {
  /** For which values of one operand another is evaluated. */
  enum Guard {
    TRUE,
    NOT_TRUE,
    NOT_FALSE,
    NOT_NULL
  }

  private Logic() {}

  /** Starts a result that is null wherever an operand is. */
  static void passNulls(Vector left, Vector right, int count, Vector out) {
    out.reset();
    if (left.mayHaveNulls() || right.mayHaveNulls()) {
      boolean[] leftNulls = left.nulls();
      boolean[] rightNulls = right.nulls();
      boolean[] nulls = out.writableNulls();
      for (int i = 0; i < count; i++) {
        nulls[i] = Boolean.logicalOr(leftNulls[i], rightNulls[i]);
      }
    }
  }

  static void not(Vector value, int count, Vector out) {
    passNulls(value, value, count, out);
    long[] in = value.values();
    long[] result = out.values();
    for (int i = 0; i < count; i++) {
      result[i] = in[i] ^ 1;
    }
  }

  static void isNull(Vector value, int count, Vector out) {
    long[] result = out.values();
    if (!value.mayHaveNulls()) {
      Arrays.fill(result, 0, count, 0);
      return;
    }
    boolean[] nulls = value.nulls();
    for (int i = 0; i < count; i++) {
      result[i] = nulls[i] ? 1 : 0;
    }
  }

  static void and(Vector left, Vector right, int count, Vector out) {
    long[] a = left.values();
    long[] b = right.values();
    long[] result = out.values();
    for (int i = 0; i < count; i++) {
      result[i] = a[i] & b[i];
    }
    settleNulls(left, right, 0, count, out);
  }

  static void or(Vector left, Vector right, int count, Vector out) {
    long[] a = left.values();
    long[] b = right.values();
    long[] result = out.values();
    for (int i = 0; i < count; i++) {
      result[i] = a[i] | b[i];
    }
    settleNulls(left, right, 1, count, out);
  }

  /** A null operand makes the result null, unless the other one alone decides it. */
  private static void settleNulls(Vector left, Vector right, long decisive, int count, Vector out) {
    passNulls(left, right, count, out);
    if (out.mayHaveNulls()) {
      boolean[] nulls = out.writableNulls();
      for (int i = 0; i < count; i++) {
        nulls[i] &= !is(left, i, decisive) && !is(right, i, decisive);
      }
    }
  }

  static void choose(Vector condition, Vector then, Vector otherwise, int count, Vector out) {
    out.reset();
    if (out.holdsBytes()
        || condition.mayHaveNulls()
        || then.mayHaveNulls()
        || otherwise.mayHaveNulls()) {
      for (int i = 0; i < count; i++) {
        out.set(i, is(condition, i, 1) ? then : otherwise, i);
      }
      return;
    }
    long[] test = condition.values();
    long[] a = then.values();
    long[] b = otherwise.values();
    long[] result = out.values();
    for (int i = 0; i < count; i++) {
      result[i] = (a[i] & -test[i]) | (b[i] & (test[i] - 1));
    }
  }

  static void narrow(@Nullable Vector mask, Vector tested, Guard guard, int count, Vector out) {
    for (int i = 0; i < count; i++) {
      boolean passes =
          switch (guard) {
            case TRUE -> is(tested, i, 1);
            case NOT_TRUE -> !is(tested, i, 1);
            case NOT_FALSE -> !is(tested, i, 0);
            case NOT_NULL -> !tested.nulls()[i];
          };
      out.values()[i] = passes && (mask == null || is(mask, i, 1)) ? 1 : 0;
    }
  }

  static boolean is(Vector vector, int row, long value) {
    return vector.values()[row] == value && !vector.nulls()[row];
  }
}
