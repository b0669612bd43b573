package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/**
 * A batch of decimals or integers as longs. Whatever their type allows, the values of most batches
 * are small enough for that.
 */
public final class UnscaledLongs {
  private long[] buffer = {};
  private long[] values = {};
  private long magnitudes;

  /** Reads some rows, each to its own index. Returns false if one needs more than 64 bits. */
  public boolean read(Vector vector, int from, int to) {
    values = vector.values();
    if (vector.holdsBytes() && !decode(vector.bytes(), from, to)) {
      return false;
    }
    long[] numbers = values;
    long bits = 0;
    for (int i = from; i < to; i++) {
      bits |= numbers[i] ^ (numbers[i] >> 63);
    }
    magnitudes = bits;
    return true;
  }

  private boolean decode(byte[] bytes, int from, int to) {
    long[] references = values;
    if (buffer.length < to) {
      buffer = new long[references.length];
    }
    long[] numbers = buffer;
    for (int i = from; i < to; i++) {
      long low = Int128.low(bytes, references[i]);
      if (Int128.high(bytes, references[i], low) != low >> 63) {
        return false;
      }
      numbers[i] = low;
    }
    values = numbers;
    return true;
  }

  public long[] values() {
    return values;
  }

  /** No value that was read lies further from zero, but for this number's own rounding. */
  public double bound() {
    return magnitudes + 1.0;
  }

  /** Turns the longs in a vector's values into what its type holds. */
  static void encode(Vector vector, int count) {
    if (vector.holdsBytes()) {
      int start = vector.allocate((long) count * Long.BYTES);
      byte[] bytes = vector.bytes();
      long[] values = vector.values();
      for (int i = 0; i < count; i++) {
        Int128.BIG_ENDIAN.set(bytes, start + i * Long.BYTES, values[i]);
        values[i] = Vector.reference(start + i * Long.BYTES, Long.BYTES);
      }
    }
  }
}
