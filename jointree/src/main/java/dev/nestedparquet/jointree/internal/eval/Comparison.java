package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.plan.Operator;
import dev.nestedparquet.scan.internal.vector.Vector;

/** The six comparisons. Each is "less" or "equal" on longs, perhaps swapped or negated. */
final class Comparison implements Step {
  private final Vector left;
  private final Vector right;
  private final Vector out;
  private final boolean equality;
  private final long negation;
  private final long[] leftKeys;
  private final long[] rightKeys;

  Comparison(Operator operator, Vector left, Vector right, Vector out) {
    boolean swap = operator == Operator.GREATER || operator == Operator.LESS_OR_EQUAL;
    this.left = swap ? right : left;
    this.right = swap ? left : right;
    this.out = out;
    equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
    negation =
        operator == Operator.EQUAL || operator == Operator.LESS || operator == Operator.GREATER
            ? 0
            : 1;
    boolean keyed = left.holdsBytes() || left.type().isFloatingPoint();
    leftKeys = keyed ? new long[out.capacity()] : this.left.values();
    rightKeys = keyed ? new long[out.capacity()] : this.right.values();
  }

  @Override
  public void run(int count) {
    Logic.passNulls(left, right, count, out);
    if (left.holdsBytes()) {
      // The right keys stay 0.
      for (int i = 0; i < count; i++) {
        leftKeys[i] = Ordering.compare(left, i, right, i);
      }
    } else if (left.type().isFloatingPoint()) {
      orderDoubles(left.values(), count, leftKeys);
      orderDoubles(right.values(), count, rightKeys);
    }
    if (equality) {
      equal(leftKeys, rightKeys, negation, count, out.values());
    } else {
      less(leftKeys, rightKeys, negation, count, out.values());
    }
  }

  private static void orderDoubles(long[] bits, int count, long[] keys) {
    for (int i = 0; i < count; i++) {
      keys[i] = Ordering.ofDouble(bits[i]);
    }
  }

  // These two have no branch to mispredict, and the JIT turns them into vector instructions.

  private static void equal(long[] a, long[] b, long negation, int count, long[] out) {
    for (int i = 0; i < count; i++) {
      long difference = a[i] ^ b[i];
      out[i] = (((difference - 1) & ~difference) >>> 63) ^ negation;
    }
  }

  private static void less(long[] a, long[] b, long negation, int count, long[] out) {
    for (int i = 0; i < count; i++) {
      long difference = a[i] - b[i];
      // The sign of the difference, corrected where the subtraction overflowed.
      out[i] = ((difference ^ ((a[i] ^ b[i]) & (difference ^ a[i]))) >>> 63) ^ negation;
    }
  }
}
