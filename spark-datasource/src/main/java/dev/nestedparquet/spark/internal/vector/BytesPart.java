package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.nio.ByteOrder;

/** Strings and binaries. */
final class BytesPart extends VariablePart {
  /** Up to this length, a loop over words is faster than a call to copy. */
  private static final int SHORT = 32;

  private static final boolean LITTLE_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;

  @Override
  long findLengths(long limit) {
    long[] values = vector.values();
    boolean[] nulls = vector.nulls();
    long total = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      int length = Vector.length(values[row]) | (nulls[row] ? NULL : 0);
      lengths[i] = length;
      total += padded((long) length);
    }
    return total;
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    long[] values = vector.values();
    byte[] bytes = vector.bytes();
    int[] rows = this.rows;
    int[] lengths = this.lengths;
    int count = this.count;
    for (int i = 0; i < count; i++) {
      if (lengths[i] > 0) {
        copy(bytes, Vector.start(values[rows[i]]), out, positions[i], lengths[i]);
      }
    }
  }

  private static void copy(byte[] bytes, int start, byte[] out, int position, int length) {
    if (length > SHORT || start > bytes.length - SHORT) {
      System.arraycopy(bytes, start, out, position, length);
      return;
    }
    int last = (length - 1) & ~7;
    for (int i = 0; i < last; i += Long.BYTES) {
      putWord(out, position + i, word(bytes, start + i));
    }
    // The last word reaches into the next value, whose bytes must not end up in the padding.
    int extraBits = (-length & 7) * Byte.SIZE;
    long mask = LITTLE_ENDIAN ? -1L >>> extraBits : -1L << extraBits;
    putWord(out, position + last, word(bytes, start + last) & mask);
  }
}
