package dev.nestedparquet.jointree.internal.function;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Casts from a number or a boolean to an integer, to floating point or to a boolean. */
final class Casts {
  /** An integer below this is a double, so dividing it by a power of ten rounds only once. */
  private static final long EXACT_DOUBLES = 1L << 52;

  private Casts() {}

  static boolean isCastable(FieldType type) {
    return type instanceof ScalarType scalar
        && (scalar.isIntegral()
            || scalar.isFloatingPoint()
            || scalar.equals(ScalarType.BOOLEAN)
            || DecimalTypes.isValid(scalar));
  }

  static @Nullable FieldType signature(List<FieldType> arguments, @Nullable FieldType wanted) {
    return wanted instanceof ScalarType to
            && isCastable(arguments.get(0))
            && isCastable(to)
            && !DecimalTypes.isDecimal(to)
            && (to.isFloatingPoint() || !Vector.holdsBytes(arguments.get(0)))
        ? to
        : null;
  }

  static boolean overflows(ScalarType from, ScalarType to) {
    if (DecimalTypes.isDecimal(from)) {
      return to.isIntegral() && DecimalTypes.wholeDigits(from) >= DecimalTypes.wholeDigits(to);
    }
    return to.isIntegral() && from.kind().compareTo(to.kind()) > 0;
  }

  static Step cast(Invocation call) {
    ScalarType from = call.argument(0).type();
    ScalarType to = call.result().type();
    if (to.equals(ScalarType.BOOLEAN)) {
      // Without its sign, a floating-point zero has no bit set either.
      long bits = from.isFloatingPoint() ? Long.MAX_VALUE : -1;
      return KernelLoops.map(call, value -> (value & bits) == 0 ? 0 : 1);
    } else if (to.isIntegral()) {
      return from.isFloatingPoint() ? doubleToInteger(call) : exactToInteger(call);
    } else if (DecimalTypes.isDecimal(from)) {
      return to.equals(ScalarType.DOUBLE) ? decimalToDouble(call) : decimalToFloat(call);
    } else if (to.equals(ScalarType.DOUBLE)) {
      return from.isFloatingPoint()
          ? copy(call)
          : KernelLoops.map(call, value -> doubleToRawLongBits((double) value));
    }
    return from.isFloatingPoint()
        ? KernelLoops.map(call, bits -> doubleToRawLongBits((float) longBitsToDouble(bits)))
        : KernelLoops.map(call, value -> doubleToRawLongBits((float) value));
  }

  /** The same longs under another type. */
  static Step copy(Invocation call) {
    return count ->
        System.arraycopy(
            call.argument(0).values(), 0, call.startWithNulls(count).values(), 0, count);
  }

  private static Step exactToInteger(Invocation call) {
    long divisor = Int128.powerOfTen(call.argument(0).type().scale());
    int unusedBits = Vector.unusedBits(call.result().type());
    boolean checks = call.mode() == AnsiMode.ON;
    return count -> {
      long[] values = call.argument(0).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        long whole = divisor == 1 ? values[i] : values[i] / divisor;
        out[i] = whole << unusedBits >> unusedBits;
        if (checks && out[i] != whole) {
          call.fail(i, EvaluationException.Reason.OVERFLOW);
        }
      }
    };
  }

  /** As in Java, a value stops at the ends of a long or an int, and then wraps into less. */
  private static Step doubleToInteger(Invocation call) {
    int unusedBits = Vector.unusedBits(call.result().type());
    double least = (double) (Long.MIN_VALUE >> unusedBits);
    double greatest = (double) (Long.MAX_VALUE >> unusedBits);
    boolean checks = call.mode() == AnsiMode.ON;
    return count -> {
      long[] bits = call.argument(0).values();
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        double value = longBitsToDouble(bits[i]);
        out[i] = unusedBits == 0 ? (long) value : (long) (int) value << unusedBits >> unusedBits;
        if (checks && !(Math.floor(value) <= greatest && Math.ceil(value) >= least)) {
          call.fail(i, EvaluationException.Reason.OVERFLOW);
        }
      }
    };
  }

  private static Step decimalToDouble(Invocation call) {
    Vector decimals = call.argument(0);
    int scale = decimals.type().scale();
    UnscaledLongs unscaled = new UnscaledLongs();
    return count -> {
      long[] out = call.startWithNulls(count).values();
      if (scale <= Int128.LONG_DIGITS
          && unscaled.read(decimals, 0, count)
          && unscaled.bound() <= (double) EXACT_DOUBLES) {
        long[] values = unscaled.values();
        double divisor = (double) Int128.powerOfTen(scale);
        for (int i = 0; i < count; i++) {
          out[i] = doubleToRawLongBits((double) values[i] / divisor);
        }
      } else {
        for (int i = 0; i < count; i++) {
          out[i] = doubleToRawLongBits(decimals.decimal(i).doubleValue());
        }
      }
    };
  }

  private static Step decimalToFloat(Invocation call) {
    return count -> {
      long[] out = call.startWithNulls(count).values();
      for (int i = 0; i < count; i++) {
        out[i] = doubleToRawLongBits(call.argument(0).decimal(i).floatValue());
      }
    };
  }
}
