package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * Runs an operation whose result is a decimal: for the whole batch in longs if its values allow,
 * else row by row in 128 bits, and without a bound for a row that outgrows those. The result is
 * rounded half away from zero. One with too many digits fails, or is null outside ANSI mode.
 */
final class DecimalStep implements Step {
  /** Far enough below the largest long that a bound's own rounding does not matter. */
  private static final double LONG_BOUND = 8e18;

  private final Invocation call;
  private final DecimalOperation operation;
  private final Vector left;
  private final Vector right;
  private final Vector out;
  private final int precision;
  private final int droppedDigits;
  private final boolean divides;
  private final UnscaledLongs leftLongs = new UnscaledLongs();
  private final UnscaledLongs rightLongs;
  private final Int128 value = new Int128();
  private final Int128 operand = new Int128();

  DecimalStep(Invocation call, DecimalOperation operation) {
    this.call = call;
    this.operation = operation;
    left = call.argument(0);
    right = call.argument(call.arguments().size() - 1);
    rightLongs = right == left ? leftLongs : new UnscaledLongs();
    out = call.result();
    precision = out.type().precision();
    droppedDigits = operation.scale() - out.type().scale();
    divides =
        operation instanceof DecimalOperation.Quotient
            || operation instanceof DecimalOperation.Remainder;
  }

  @Override
  public void run(int count) {
    call.startWithNulls(count);
    for (int i = 0; divides && i < count; i++) {
      operand.load(right, i);
      if ((operand.high() | operand.low()) == 0) {
        call.failOrNull(i, EvaluationException.Reason.DIVISION_BY_ZERO);
      }
    }
    if (!runInLongs(count)) {
      for (int i = 0; i < count; i++) {
        if (out.nulls()[i]) {
          out.values()[i] = 0;
        } else {
          runRow(i);
        }
      }
    }
  }

  private boolean runInLongs(int count) {
    if (droppedDigits > Int128.LONG_DIGITS
        || !leftLongs.read(left, 0, count)
        || (right != left && !rightLongs.read(right, 0, count))) {
      return false;
    }
    double bound = operation.bound(leftLongs.bound(), rightLongs.bound());
    if (bound > LONG_BOUND) {
      return false;
    }
    long[] results = out.values();
    operation.inLongs(leftLongs.values(), rightLongs.values(), count, results);
    if (droppedDigits > 0) {
      round(results, count, Int128.powerOfTen(droppedDigits));
    }
    if (precision <= Int128.LONG_DIGITS && 2 * bound >= Int128.powerOfTen(precision)) {
      checkDigits(results, count, Int128.powerOfTen(precision));
    }
    UnscaledLongs.encode(out, count);
    return true;
  }

  private static void round(long[] values, int count, long divisor) {
    long half = divisor / 2;
    for (int i = 0; i < count; i++) {
      values[i] = (values[i] + (values[i] < 0 ? -half : half)) / divisor;
    }
  }

  private void checkDigits(long[] values, int count, long limit) {
    for (int i = 0; i < count; i++) {
      if (Math.abs(values[i]) >= limit) {
        call.failOrNull(i, EvaluationException.Reason.OVERFLOW);
      }
    }
  }

  private void runRow(int row) {
    value.load(left, row);
    operand.load(right, row);
    if (!operation.in128Bits(value, operand)) {
      BigInteger exact =
          operation.unbounded(
              left.decimal(row).unscaledValue(), right.decimal(row).unscaledValue());
      storeRounded(call, row, new BigDecimal(exact, operation.scale()));
      return;
    }
    value.scaleDown(droppedDigits);
    if (value.fitsDigits(precision)) {
      value.store(out, row);
    } else {
      call.failOrNull(row, EvaluationException.Reason.OVERFLOW);
    }
  }

  /** Gives a row its result from a number of any size. */
  static void storeRounded(Invocation call, int row, BigDecimal exact) {
    ScalarType type = call.result().type();
    BigDecimal rounded = exact.setScale(type.scale(), RoundingMode.HALF_UP);
    if (rounded.precision() <= type.precision()) {
      call.result().setDecimal(row, rounded.unscaledValue());
    } else {
      call.failOrNull(row, EvaluationException.Reason.OVERFLOW);
    }
  }
}
