package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/** The comparisons. Each is "less" or "equal" on longs, perhaps swapped or negated. */
final class Comparison implements Step {
  private interface Loop {
    void run(long[] a, long[] b, long negation, int count, long[] out);
  }

  private final Invocation call;
  private final Vector left;
  private final Vector right;
  private final boolean ordered;
  private final Loop loop;
  private final long negation;
  private long[] leftKeys = {};
  private long[] rightKeys = {};

  private Comparison(Invocation call, int first, boolean ordered, long negation) {
    this.call = call;
    this.left = call.argument(first);
    this.right = call.argument(1 - first);
    this.ordered = ordered;
    this.loop = ordered ? Comparison::testLess : Comparison::testEqual;
    this.negation = negation;
  }

  static Step equal(Invocation call) {
    return new Comparison(call, 0, false, 0);
  }

  static Step notEqual(Invocation call) {
    return new Comparison(call, 0, false, 1);
  }

  static Step less(Invocation call) {
    return new Comparison(call, 0, true, 0);
  }

  static Step atLeast(Invocation call) {
    return new Comparison(call, 0, true, 1);
  }

  static Step greater(Invocation call) {
    return new Comparison(call, 1, true, 0);
  }

  static Step atMost(Invocation call) {
    return new Comparison(call, 1, true, 1);
  }

  static Step nullSafeEqual(Invocation call) {
    Step equal = equal(call);
    return count -> {
      equal.run(count);
      Vector out = call.result();
      for (int i = 0; out.mayHaveNulls() && i < count; i++) {
        if (out.nulls()[i]) {
          out.writableNulls()[i] = false;
          out.values()[i] = call.argument(0).nulls()[i] == call.argument(1).nulls()[i] ? 1 : 0;
        }
      }
    };
  }

  @Override
  public void run(int count) {
    long[] out = call.startWithNulls(count).values();
    if (!left.holdsBytes() && !left.type().isFloatingPoint()) {
      loop.run(left.values(), right.values(), negation, count, out);
      return;
    }
    if (leftKeys.length < count) {
      leftKeys = new long[out.length];
      rightKeys = new long[out.length];
    }
    if (left.holdsBytes()) {
      // The right keys stay 0.
      for (int i = 0; i < count; i++) {
        leftKeys[i] =
            ordered
                ? Ordering.compare(left, i, right, i)
                : Ordering.equal(left, i, right, i) ? 0 : 1;
      }
    } else {
      orderDoubles(left.values(), count, leftKeys);
      orderDoubles(right.values(), count, rightKeys);
    }
    loop.run(leftKeys, rightKeys, negation, count, out);
  }

  private static void orderDoubles(long[] bits, int count, long[] keys) {
    for (int i = 0; i < count; i++) {
      keys[i] = Ordering.ofDouble(bits[i]);
    }
  }

  // These two have no branch to mispredict, and the JIT turns them into vector instructions.

  private static void testEqual(long[] a, long[] b, long negation, int count, long[] out) {
    for (int i = 0; i < count; i++) {
      long difference = a[i] ^ b[i];
      out[i] = (((difference - 1) & ~difference) >>> 63) ^ negation;
    }
  }

  private static void testLess(long[] a, long[] b, long negation, int count, long[] out) {
    for (int i = 0; i < count; i++) {
      long difference = a[i] - b[i];
      // The sign of the difference, corrected where the subtraction overflowed.
      out[i] = ((difference ^ ((a[i] ^ b[i]) & (difference ^ a[i]))) >>> 63) ^ negation;
    }
  }
}
