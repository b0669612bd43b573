package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;

/** The kernels whose result is a decimal. Their operands may differ in precision and scale. */
final class DecimalArithmetic {
  /** Below this, a double is exact to far less than a hundredth. */
  private static final double PRECISE_DOUBLES = 1e13;

  private DecimalArithmetic() {}

  static Step add(Invocation call) {
    return sum(call, 1);
  }

  static Step subtract(Invocation call) {
    return sum(call, -1);
  }

  private static Step sum(Invocation call, int sign) {
    int scale = Math.max(scale(call, 0), scale(call, 1));
    return new DecimalStep(
        call,
        new DecimalOperation.Sum(scale, scale - scale(call, 0), scale - scale(call, 1), sign));
  }

  static Step multiply(Invocation call) {
    return new DecimalStep(call, new DecimalOperation.Product(scale(call, 0) + scale(call, 1)));
  }

  static Step divide(Invocation call) {
    int natural = scale(call, 0) - scale(call, 1);
    int scale = Math.max(natural, call.result().type().scale() + 1);
    return new DecimalStep(call, new DecimalOperation.Quotient(scale, scale - natural));
  }

  static Step remainder(Invocation call) {
    int scale = Math.max(scale(call, 0), scale(call, 1));
    return new DecimalStep(
        call,
        new DecimalOperation.Remainder(scale, scale - scale(call, 0), scale - scale(call, 1)));
  }

  static Step negate(Invocation call) {
    return new DecimalStep(call, new DecimalOperation.Rescale(scale(call, 0), 0, -1));
  }

  static Step abs(Invocation call) {
    return new DecimalStep(call, new DecimalOperation.Magnitude(scale(call, 0)));
  }

  static Step ofUnscaled(Invocation call) {
    return new DecimalStep(call, new DecimalOperation.Rescale(call.result().type().scale(), 0, 1));
  }

  static Step cast(Invocation call) {
    if (call.argument(0).type().isFloatingPoint()) {
      return ofDoubles(call);
    }
    int scale = Math.max(scale(call, 0), call.result().type().scale());
    return new DecimalStep(call, new DecimalOperation.Rescale(scale, scale - scale(call, 0), 1));
  }

  /** Spark rounds the digits that a double is printed with, which only matters close to a tie. */
  private static Step ofDoubles(Invocation call) {
    ScalarType type = call.result().type();
    double factor = Math.pow(10, type.scale());
    double limit = Math.min(PRECISE_DOUBLES, Math.pow(10, type.precision()));
    Int128 unscaled = new Int128();
    return count -> {
      Vector out = call.startWithNulls(count);
      long[] bits = call.argument(0).values();
      for (int i = 0; i < count; i++) {
        double value = Double.longBitsToDouble(bits[i]);
        double nearest = Math.rint(value * factor);
        if (out.nulls()[i] || !Double.isFinite(value)) {
          out.setNull(i);
        } else if (Math.abs(nearest) < limit && Math.abs(value * factor - nearest) < 0.49) {
          unscaled.set((long) nearest >> 63, (long) nearest);
          unscaled.store(out, i);
        } else {
          DecimalStep.storeRounded(call, i, BigDecimal.valueOf(value));
        }
      }
    };
  }

  private static int scale(Invocation call, int argument) {
    return call.argument(argument).type().scale();
  }
}
