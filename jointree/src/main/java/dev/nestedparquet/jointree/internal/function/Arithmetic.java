package dev.nestedparquet.jointree.internal.function;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.nestedparquet.jointree.internal.function.EvaluationException.Reason;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;

/** Arithmetic on integers and floating point. Each operation has its own loop for each. */
final class Arithmetic {
  /** A loop over one or two operands; with one, {@code b} is {@code a}. */
  private interface Loop {
    void run(long[] a, long[] b, int count, long[] out);
  }

  /** Whether a result in 64 bits has wrapped around. */
  private interface Wrapped {
    boolean test(long a, long b, long result);
  }

  private Arithmetic() {}

  static Step add(Invocation call) {
    return isIntegral(call)
        ? integers(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = a[i] + b[i];
              }
            },
            (a, b, sum) -> ((a ^ sum) & (b ^ sum)) < 0)
        : doubles(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) + longBitsToDouble(b[i]));
              }
            });
  }

  static Step subtract(Invocation call) {
    return isIntegral(call)
        ? integers(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = a[i] - b[i];
              }
            },
            (a, b, difference) -> ((a ^ b) & (a ^ difference)) < 0)
        : doubles(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) - longBitsToDouble(b[i]));
              }
            });
  }

  static Step multiply(Invocation call) {
    return isIntegral(call)
        ? integers(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = a[i] * b[i];
              }
            },
            (a, b, product) -> Math.multiplyHigh(a, b) != product >> 63)
        : doubles(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) * longBitsToDouble(b[i]));
              }
            });
  }

  static Step divide(Invocation call) {
    return checkingDivisors(
        call,
        doubles(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) / longBitsToDouble(b[i]));
              }
            }));
  }

  static Step integralDivide(Invocation call) {
    return checkingDivisors(
        call,
        integers(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = b[i] == 0 ? 0 : a[i] / b[i];
              }
            },
            (a, b, quotient) -> a == Long.MIN_VALUE && b == -1));
  }

  static Step remainder(Invocation call) {
    return checkingDivisors(
        call,
        isIntegral(call)
            ? step(
                call,
                (a, b, count, out) -> {
                  for (int i = 0; i < count; i++) {
                    out[i] = b[i] == 0 ? 0 : a[i] % b[i];
                  }
                })
            : doubles(
                call,
                (a, b, count, out) -> {
                  for (int i = 0; i < count; i++) {
                    out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) % longBitsToDouble(b[i]));
                  }
                }));
  }

  static Step negate(Invocation call) {
    return isIntegral(call)
        ? integers(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = -a[i];
              }
            },
            (a, b, result) -> a == Long.MIN_VALUE)
        : step(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = a[i] ^ Long.MIN_VALUE;
              }
            });
  }

  static Step abs(Invocation call) {
    return isIntegral(call)
        ? integers(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = Math.abs(a[i]);
              }
            },
            (a, b, result) -> result < 0)
        : step(
            call,
            (a, b, count, out) -> {
              for (int i = 0; i < count; i++) {
                out[i] = a[i] & Long.MAX_VALUE;
              }
            });
  }

  static Step widen(Invocation call) {
    if (isIntegral(call) || !call.argument(0).type().isIntegral()) {
      return step(call, (a, b, count, out) -> System.arraycopy(a, 0, out, 0, count));
    }
    return step(
        call,
        (a, b, count, out) -> {
          for (int i = 0; i < count; i++) {
            out[i] = doubleToRawLongBits((double) a[i]);
          }
        });
  }

  private static boolean isIntegral(Invocation call) {
    return call.result().type().isIntegral();
  }

  private static Step step(Invocation call, Loop loop) {
    Vector left = call.argument(0);
    Vector right = call.argument(call.arguments().size() - 1);
    return count ->
        loop.run(left.values(), right.values(), count, call.startWithNulls(count).values());
  }

  private static Step doubles(Invocation call, Loop loop) {
    if (call.result().type().equals(ScalarType.DOUBLE)) {
      return step(call, loop);
    }
    return step(
        call,
        (a, b, count, out) -> {
          loop.run(a, b, count, out);
          // A double has digits enough that rounding twice gives the float's own result.
          for (int i = 0; i < count; i++) {
            out[i] = doubleToRawLongBits((float) longBitsToDouble(out[i]));
          }
        });
  }

  /** Runs a loop in 64 bits, then wraps each result into its type or fails for it. */
  private static Step integers(Invocation call, Loop loop, Wrapped wrapped) {
    int unusedBits = Vector.unusedBits(call.result().type());
    boolean checks = call.mode() == AnsiMode.ON;
    return step(
        call,
        (a, b, count, out) -> {
          loop.run(a, b, count, out);
          if (unusedBits > 0) {
            for (int i = 0; i < count; i++) {
              long narrow = out[i] << unusedBits >> unusedBits;
              if (narrow != out[i] && checks) {
                call.fail(i, Reason.OVERFLOW);
              }
              out[i] = narrow;
            }
          } else if (checks && !(fitInts(a, count) && fitInts(b, count))) {
            for (int i = 0; i < count; i++) {
              if (wrapped.test(a[i], b[i], out[i])) {
                call.fail(i, Reason.OVERFLOW);
              }
            }
          }
        });
  }

  /** No operation on two ints overflows a long. */
  private static boolean fitInts(long[] values, int count) {
    long magnitudes = 0;
    for (int i = 0; i < count; i++) {
      magnitudes |= values[i] ^ (values[i] >> 63);
    }
    return magnitudes <= Integer.MAX_VALUE;
  }

  private static Step checkingDivisors(Invocation call, Step division) {
    // Without its sign, a floating-point zero has no bit set either.
    long bits = isIntegral(call) ? -1 : Long.MAX_VALUE;
    return count -> {
      division.run(count);
      long[] divisors = call.argument(1).values();
      for (int i = 0; i < count; i++) {
        if ((divisors[i] & bits) == 0) {
          call.failOrNull(i, Reason.DIVISION_BY_ZERO);
        }
      }
    };
  }
}
