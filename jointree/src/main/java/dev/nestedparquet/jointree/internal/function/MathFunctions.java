package dev.nestedparquet.jointree.internal.function;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * Functions of doubles. {@link Math} and {@link StrictMath} may differ in the last bit, so each
 * operator names the one that Spark calls.
 */
final class MathFunctions {
  /** The share of a double that its last four bits make up, at most. */
  private static final double LAST_BITS = 0x1p-48;

  private MathFunctions() {}

  static Kernel unary(DoubleUnaryOperator function) {
    return Kernel.byEntry(
        call ->
            KernelLoops.map(
                call, bits -> doubleToRawLongBits(function.applyAsDouble(longBitsToDouble(bits)))));
  }

  static Kernel binary(DoubleBinaryOperator function) {
    return Kernel.byEntry(
        call ->
            KernelLoops.combine(
                call,
                (a, b) ->
                    doubleToRawLongBits(
                        function.applyAsDouble(longBitsToDouble(a), longBitsToDouble(b)))));
  }

  /** Null for zero and below. */
  static Kernel logarithm(DoubleUnaryOperator function) {
    return Kernel.byEntry(
        call -> {
          Step step = unary(function).bind(call);
          return count -> {
            step.run(count);
            long[] bits = call.argument(0).values();
            for (int i = 0; i < count; i++) {
              if (longBitsToDouble(bits[i]) <= 0) {
                call.result().setNull(i);
              }
            }
          };
        });
  }

  static Step floor(Invocation call) {
    return checked(call, KernelLoops.map(call, bits -> (long) Math.floor(longBitsToDouble(bits))));
  }

  static Step ceil(Invocation call) {
    return checked(call, KernelLoops.map(call, bits -> (long) Math.ceil(longBitsToDouble(bits))));
  }

  /** In ANSI mode, leaves to the host a double for which a long may have no room. */
  private static Step checked(Invocation call, Step toLongs) {
    if (call.mode() == AnsiMode.OFF) {
      return toLongs;
    }
    return count -> {
      toLongs.run(count);
      long[] bits = call.argument(0).values();
      for (int i = 0; i < count; i++) {
        double value = longBitsToDouble(bits[i]);
        if (Double.isNaN(value) || Math.abs(value) >= 0x1p63) {
          call.defer(i);
        }
      }
    };
  }

  /**
   * The host rounds a double's shortest decimal form. That only matters within a few last bits of a
   * half, so such a value is left to it, as is one too large to have a fraction.
   */
  static Step round(Invocation call) {
    double factor = Math.pow(10, (double) call.argument(1).values()[0]);
    return count -> {
      long[] bits = call.argument(0).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        double scaled = longBitsToDouble(bits[i]) * factor;
        double whole = Math.rint(scaled);
        if (0.5 - Math.abs(scaled - whole) > Math.abs(scaled) * LAST_BITS) {
          // Adding zero makes a negative zero positive.
          out[i] = doubleToRawLongBits(whole / factor + 0.0);
        } else {
          call.defer(i);
        }
      }
    };
  }

  static Step isNaN(Invocation call) {
    Vector value = call.argument(0);
    return count -> {
      long[] out = call.start(count).values();
      for (int i = 0; i < count; i++) {
        out[i] = !value.nulls()[i] && Double.isNaN(longBitsToDouble(value.values()[i])) ? 1 : 0;
      }
    };
  }

  static Step widthBucket(Invocation call) {
    return count -> {
      Vector out = call.startWithNulls(count);
      long[] values = call.argument(0).values();
      long[] starts = call.argument(1).values();
      long[] ends = call.argument(2).values();
      long[] buckets = call.argument(3).values();
      for (int i = 0; i < count; i++) {
        double value = longBitsToDouble(values[i]);
        double start = longBitsToDouble(starts[i]);
        double end = longBitsToDouble(ends[i]);
        boolean hasBuckets =
            buckets[i] > 0
                && buckets[i] < Long.MAX_VALUE
                && start != end
                && Double.isFinite(start)
                && Double.isFinite(end);
        if (!hasBuckets || Double.isNaN(value)) {
          out.setNull(i);
        } else {
          out.values()[i] =
              start < end
                  ? bucket(value, start, end, buckets[i])
                  : bucket(-value, -start, -end, buckets[i]);
        }
      }
    };
  }

  private static long bucket(double value, double start, double end, long buckets) {
    if (value < start) {
      return 0;
    }
    return 1
        + (value >= end ? buckets : (long) ((double) buckets * (value - start) / (end - start)));
  }
}
