package dev.nestedparquet.jointree.internal.eval;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Operator;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import org.jspecify.annotations.Nullable;

/** Arithmetic on integers and floating point, failing where Spark's ANSI mode does. */
final class Arithmetic implements Step {
  private final Call call;
  private final Vector left;
  private final Vector right;
  private final @Nullable Vector mask;
  private final Vector out;

  Arithmetic(Call call, Vector left, Vector right, @Nullable Vector mask, Vector out) {
    this.call = call;
    this.left = left;
    this.right = right;
    this.mask = mask;
    this.out = out;
  }

  static void cast(Vector value, int count, Vector out) {
    Logic.passNulls(value, value, count, out);
    long[] in = value.values();
    long[] result = out.values();
    if (value.type().isIntegral() && out.type().isFloatingPoint()) {
      for (int i = 0; i < count; i++) {
        result[i] = doubleToRawLongBits((double) in[i]);
      }
    } else {
      System.arraycopy(in, 0, result, 0, count);
    }
  }

  @Override
  public void run(int count) {
    Logic.passNulls(left, right, count, out);
    if (call.operator() == Operator.DIVIDE || call.operator() == Operator.REMAINDER) {
      checkDivisors(count);
    }
    if (call.type().isIntegral()) {
      integers(left.values(), right.values(), count, out.values());
      return;
    }
    long[] result = out.values();
    doubles(call.operator(), left.values(), right.values(), count, result);
    if (call.type().kind() == ScalarType.Kind.FLOAT) {
      // A double has digits enough that rounding twice gives the float's own result.
      for (int i = 0; i < count; i++) {
        result[i] = doubleToRawLongBits((float) longBitsToDouble(result[i]));
      }
    }
  }

  private static void doubles(Operator operator, long[] a, long[] b, int count, long[] out) {
    switch (operator) {
      case ADD -> {
        for (int i = 0; i < count; i++) {
          out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) + longBitsToDouble(b[i]));
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < count; i++) {
          out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) - longBitsToDouble(b[i]));
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < count; i++) {
          out[i] = doubleToRawLongBits(longBitsToDouble(a[i]) * longBitsToDouble(b[i]));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[i] =
              doubleToRawLongBits(rare(operator, longBitsToDouble(a[i]), longBitsToDouble(b[i])));
        }
      }
    }
  }

  private static double rare(Operator operator, double a, double b) {
    return switch (operator) {
      case DIVIDE -> a / b;
      case REMAINDER -> a % b;
      default -> Math.abs(a);
    };
  }

  private void integers(long[] a, long[] b, int count, long[] result) {
    int unusedBits = Vector.unusedBits(call.type());
    Operator operator = call.operator();
    for (int i = 0; i < count; i++) {
      long x = a[i];
      long y = b[i];
      long value;
      boolean wrapped;
      if (operator == Operator.ADD) {
        value = x + y;
        wrapped = ((x ^ value) & (y ^ value)) < 0;
      } else if (operator == Operator.SUBTRACT) {
        value = x - y;
        wrapped = ((x ^ y) & (x ^ value)) < 0;
      } else if (operator == Operator.MULTIPLY) {
        value = x * y;
        wrapped = Math.multiplyHigh(x, y) != value >> 63;
      } else if (operator == Operator.REMAINDER) {
        value = y == 0 ? 0 : x % y;
        wrapped = false;
      } else {
        value = x < 0 ? -x : x;
        wrapped = value < 0;
      }
      if ((wrapped || value << unusedBits >> unusedBits != value) && counts(i)) {
        throw EvaluationException.overflow(call.type(), call);
      }
      result[i] = value;
    }
  }

  private void checkDivisors(int count) {
    // Without its sign, a floating-point zero has no bit set either.
    long bits = call.type().isFloatingPoint() ? Long.MAX_VALUE : -1;
    long[] divisors = right.values();
    for (int i = 0; i < count; i++) {
      if ((divisors[i] & bits) == 0 && counts(i)) {
        throw EvaluationException.byZero(call);
      }
    }
  }

  private boolean counts(int row) {
    return !out.nulls()[row] && (mask == null || mask.values()[row] == 1);
  }
}
