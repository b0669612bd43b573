package dev.nestedparquet.jointree.internal.function;

import java.math.BigInteger;

/**
 * An operation on the unscaled values of two decimals, in three widths. One with a single operand
 * gets it twice. {@link DecimalStep} picks the width, and rounds to the result's type.
 */
sealed interface DecimalOperation {
  /** The scale of what the operation computes, which is at least that of the result's type. */
  int scale();

  /** How far from zero a result, or a step towards it, may lie if the operands lie this far. */
  double bound(double a, double b);

  /** Only called if the {@link #bound} fits a long. */
  void inLongs(long[] a, long[] b, int count, long[] out);

  /** Leaves the result in {@code a}. Returns false if 128 bits are too few. */
  boolean in128Bits(Int128 a, Int128 b);

  BigInteger unbounded(BigInteger a, BigInteger b);

  private static BigInteger scaleUp(BigInteger value, int digits) {
    return value.multiply(BigInteger.TEN.pow(digits));
  }

  /** The first operand with more zeros, times a sign. */
  record Rescale(int scale, int zeros, int sign) implements DecimalOperation {
    @Override
    public double bound(double a, double b) {
      return a * Math.pow(10, zeros);
    }

    @Override
    public void inLongs(long[] a, long[] b, int count, long[] out) {
      long factor = sign * Int128.powerOfTen(zeros);
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * factor;
      }
    }

    @Override
    public boolean in128Bits(Int128 a, Int128 b) {
      return a.multiply(sign) && a.scaleUp(zeros);
    }

    @Override
    public BigInteger unbounded(BigInteger a, BigInteger b) {
      return scaleUp(sign < 0 ? a.negate() : a, zeros);
    }
  }

  /** The first operand without its sign. */
  record Magnitude(int scale) implements DecimalOperation {
    @Override
    public double bound(double a, double b) {
      return a;
    }

    @Override
    public void inLongs(long[] a, long[] b, int count, long[] out) {
      for (int i = 0; i < count; i++) {
        out[i] = Math.abs(a[i]);
      }
    }

    @Override
    public boolean in128Bits(Int128 a, Int128 b) {
      return !a.isNegative() || a.multiply(-1);
    }

    @Override
    public BigInteger unbounded(BigInteger a, BigInteger b) {
      return a.abs();
    }
  }

  /** A sum, or with a negative sign a difference. The zeros bring both operands to one scale. */
  record Sum(int scale, int leftZeros, int rightZeros, int sign) implements DecimalOperation {
    @Override
    public double bound(double a, double b) {
      return a * Math.pow(10, leftZeros) + b * Math.pow(10, rightZeros);
    }

    @Override
    public void inLongs(long[] a, long[] b, int count, long[] out) {
      long left = Int128.powerOfTen(leftZeros);
      long right = sign * Int128.powerOfTen(rightZeros);
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * left + b[i] * right;
      }
    }

    @Override
    public boolean in128Bits(Int128 a, Int128 b) {
      return a.scaleUp(leftZeros)
          && b.scaleUp(rightZeros)
          && b.multiply(sign)
          && a.add(b.high(), b.low());
    }

    @Override
    public BigInteger unbounded(BigInteger a, BigInteger b) {
      return scaleUp(a, leftZeros).add(scaleUp(sign < 0 ? b.negate() : b, rightZeros));
    }
  }

  record Product(int scale) implements DecimalOperation {
    @Override
    public double bound(double a, double b) {
      return a * b;
    }

    @Override
    public void inLongs(long[] a, long[] b, int count, long[] out) {
      for (int i = 0; i < count; i++) {
        out[i] = a[i] * b[i];
      }
    }

    @Override
    public boolean in128Bits(Int128 a, Int128 b) {
      if (b.fitsLong()) {
        return a.multiply(b.low());
      }
      boolean fits = a.fitsLong() && b.multiply(a.low());
      a.set(b.high(), b.low());
      return fits;
    }

    @Override
    public BigInteger unbounded(BigInteger a, BigInteger b) {
      return a.multiply(b);
    }
  }

  /** A quotient that is cut off, so its scale must leave a digit to round by. */
  record Quotient(int scale, int zeros) implements DecimalOperation {
    @Override
    public double bound(double a, double b) {
      return a * Math.pow(10, zeros);
    }

    @Override
    public void inLongs(long[] a, long[] b, int count, long[] out) {
      long factor = Int128.powerOfTen(zeros);
      for (int i = 0; i < count; i++) {
        out[i] = b[i] == 0 ? 0 : a[i] * factor / b[i];
      }
    }

    @Override
    public boolean in128Bits(Int128 a, Int128 b) {
      if (!b.fitsLong() || b.low() == Long.MIN_VALUE || !a.scaleUp(zeros)) {
        return false;
      }
      a.divide(Math.abs(b.low()));
      return a.multiply(Long.signum(b.low()));
    }

    @Override
    public BigInteger unbounded(BigInteger a, BigInteger b) {
      return scaleUp(a, zeros).divide(b);
    }
  }

  /** What a division leaves, with the sign of the dividend. */
  record Remainder(int scale, int leftZeros, int rightZeros) implements DecimalOperation {
    @Override
    public double bound(double a, double b) {
      return Math.max(a * Math.pow(10, leftZeros), b * Math.pow(10, rightZeros));
    }

    @Override
    public void inLongs(long[] a, long[] b, int count, long[] out) {
      long left = Int128.powerOfTen(leftZeros);
      long right = Int128.powerOfTen(rightZeros);
      for (int i = 0; i < count; i++) {
        out[i] = b[i] == 0 ? 0 : (a[i] * left) % (b[i] * right);
      }
    }

    @Override
    public boolean in128Bits(Int128 a, Int128 b) {
      if (!a.scaleUp(leftZeros)
          || !b.scaleUp(rightZeros)
          || !b.fitsLong()
          || b.low() == Long.MIN_VALUE) {
        return false;
      }
      long remainder = a.divide(Math.abs(b.low()));
      a.set(remainder >> 63, remainder);
      return true;
    }

    @Override
    public BigInteger unbounded(BigInteger a, BigInteger b) {
      return scaleUp(a, leftZeros).remainder(scaleUp(b, rightZeros));
    }
  }
}
