package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Decimals;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;

/**
 * A mutable signed integer of 128 bits, which holds the unscaled value of any decimal. An operation
 * that returns false has overflowed, and leaves the value undefined.
 */
public final class Int128 {
  /** The most digits of which a long holds every value. */
  static final int LONG_DIGITS = 18;

  static final VarHandle BIG_ENDIAN =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private static final long HALF_WORD = 0xFFFF_FFFFL;
  private static final long[] POWER_HIGHS = new long[Decimals.MAX_PRECISION + 1];
  private static final long[] POWER_LOWS = new long[Decimals.MAX_PRECISION + 1];

  static {
    for (int digits = 0; digits < POWER_LOWS.length; digits++) {
      BigInteger power = BigInteger.TEN.pow(digits);
      POWER_HIGHS[digits] = power.shiftRight(Long.SIZE).longValue();
      POWER_LOWS[digits] = power.longValue();
    }
  }

  private long high;
  private long low;

  /** Ten to a power of at most {@link #LONG_DIGITS}. */
  static long powerOfTen(int digits) {
    return POWER_LOWS[digits];
  }

  /** The lower word of the big-endian integer that a reference points to. */
  static long low(byte[] bytes, long reference) {
    int start = Vector.start(reference);
    int length = Vector.length(reference);
    if (length >= Long.BYTES) {
      return (long) BIG_ENDIAN.get(bytes, start + length - Long.BYTES);
    }
    long low = length == 0 ? 0 : bytes[start];
    for (int i = 1; i < length; i++) {
      low = low << Byte.SIZE | (bytes[start + i] & 0xFF);
    }
    return low;
  }

  /** Its upper word, given the lower. */
  static long high(byte[] bytes, long reference, long low) {
    int length = Vector.length(reference);
    return length <= Long.BYTES
        ? low >> 63
        : (long) BIG_ENDIAN.get(bytes, Vector.start(reference))
            >> (Byte.SIZE * (2 * Long.BYTES - length));
  }

  public long high() {
    return high;
  }

  public long low() {
    return low;
  }

  public void set(long upper, long lower) {
    high = upper;
    low = lower;
  }

  /** Becomes an integer, or the unscaled value of a decimal. */
  public void load(Vector vector, int row) {
    long value = vector.values()[row];
    low = vector.holdsBytes() ? low(vector.bytes(), value) : value;
    high = vector.holdsBytes() ? high(vector.bytes(), value, low) : low >> 63;
  }

  /** Writes the value into a vector whose type has room for it. */
  public void store(Vector vector, int row) {
    if (!vector.holdsBytes()) {
      vector.values()[row] = low;
      return;
    }
    int length = fitsLong() ? Long.BYTES : 2 * Long.BYTES;
    int start = vector.allocate(length);
    BIG_ENDIAN.set(vector.bytes(), start, high);
    BIG_ENDIAN.set(vector.bytes(), start + length - Long.BYTES, low);
    vector.values()[row] = Vector.reference(start, length);
  }

  public boolean fitsLong() {
    return high == low >> 63;
  }

  /** Whether the value has at most so many digits. */
  public boolean fitsDigits(int digits) {
    long upper = high < 0 ? ~high + (low == 0 ? 1 : 0) : high;
    long lower = high < 0 ? -low : low;
    return upper == POWER_HIGHS[digits]
        ? Long.compareUnsigned(lower, POWER_LOWS[digits]) < 0
        : Long.compareUnsigned(upper, POWER_HIGHS[digits]) < 0;
  }

  /** Unlike the other operations, this leaves a sum that has overflowed wrapped around. */
  public boolean add(long upper, long lower) {
    long before = high;
    low += lower;
    high += upper + (Long.compareUnsigned(low, lower) < 0 ? 1 : 0);
    return ((before ^ high) & (upper ^ high)) >= 0;
  }

  boolean isNegative() {
    return high < 0;
  }

  void negate() {
    high = ~high + (low == 0 ? 1 : 0);
    low = -low;
  }

  boolean multiply(long factor) {
    boolean negative = (high ^ factor) < 0;
    long magnitude = Math.abs(factor);
    if (isNegative()) {
      negate();
    }
    long carry = Math.multiplyHigh(low, magnitude) + ((low >> 63) & magnitude);
    long upper = high * magnitude;
    if (Math.multiplyHigh(high, magnitude) != 0 || (magnitude | upper | (upper + carry)) < 0) {
      return false;
    }
    set(upper + carry, low * magnitude);
    if (negative) {
      negate();
    }
    return true;
  }

  /** Appends zeros. */
  boolean scaleUp(int digits) {
    for (int left = digits; left > 0; left -= LONG_DIGITS) {
      if (!multiply(powerOfTen(Math.min(left, LONG_DIGITS)))) {
        return false;
      }
    }
    return true;
  }

  /** Drops digits, and rounds a half away from zero. */
  void scaleDown(int digits) {
    long sign = isNegative() ? -1 : 1;
    for (int left = digits; left > 0; left -= LONG_DIGITS) {
      long divisor = powerOfTen(Math.min(left, LONG_DIGITS));
      long remainder = divide(divisor);
      if (left <= LONG_DIGITS && 2 * Math.abs(remainder) >= divisor) {
        add(sign >> 63, sign);
      }
    }
  }

  /**
   * Divides by a positive number, towards zero. Returns the remainder, with the dividend's sign.
   */
  long divide(long divisor) {
    if (fitsLong()) {
      long remainder = low % divisor;
      low /= divisor;
      high = low >> 63;
      return remainder;
    }
    boolean negative = isNegative();
    if (negative) {
      negate();
    }
    long quotient = divideWords(Long.remainderUnsigned(high, divisor), low, divisor);
    long remainder = low - quotient * divisor;
    set(Long.divideUnsigned(high, divisor), quotient);
    if (negative) {
      negate();
    }
    return negative ? -remainder : remainder;
  }

  /** Long division of two unsigned words by one above the upper, in digits of 32 bits. */
  private static long divideWords(long upper, long lower, long divisor) {
    int shift = Long.numberOfLeadingZeros(divisor);
    long normalized = divisor << shift;
    long rest = upper << shift | lower >>> (Long.SIZE - shift);
    long digits = lower << shift;
    long first = quotientDigit(rest, digits >>> 32, normalized);
    rest = (rest << 32 | digits >>> 32) - first * normalized;
    return first << 32 | quotientDigit(rest, digits & HALF_WORD, normalized);
  }

  /** The guess from the divisor's first digit is too large by two at most. */
  private static long quotientDigit(long rest, long nextDigit, long divisor) {
    long leading = divisor >>> 32;
    long guess = Long.divideUnsigned(rest, leading);
    long remainder = rest - guess * leading;
    while (remainder <= HALF_WORD
        && (guess > HALF_WORD
            || Long.compareUnsigned(guess * (divisor & HALF_WORD), remainder << 32 | nextDigit)
                > 0)) {
      guess--;
      remainder += leading;
    }
    return guess;
  }
}
