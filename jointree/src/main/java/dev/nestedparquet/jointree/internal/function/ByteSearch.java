package dev.nestedparquet.jointree.internal.function;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Looks through a range of bytes eight at a time. */
public final class ByteSearch {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private ByteSearch() {}

  public static boolean isAscii(byte[] bytes, int from, int end) {
    long signs = 0;
    int at = from;
    for (; at <= end - Long.BYTES; at += Long.BYTES) {
      signs |= wordAt(bytes, at);
    }
    return ((signs | shortWord(bytes, at, end)) & HIGH_BITS) == 0;
  }

  /** Where a part of at least one byte first stands within the range; -1 if it does not. */
  public static int find(byte[] bytes, int from, int end, byte[] part, int partFrom, int partEnd) {
    int length = partEnd - partFrom;
    int last = end - length;
    long leads = LOW_BITS * (part[partFrom] & 0xFF);
    for (int at = from; at <= last; at += Long.BYTES) {
      long differences = shortWord(bytes, at, Math.min(end, at + Long.BYTES)) ^ leads;
      // Marks every byte that is the part's first, and perhaps some after it.
      long marks = (differences - LOW_BITS) & ~differences & HIGH_BITS;
      for (; marks != 0; marks &= marks - 1) {
        int start = at + Long.numberOfTrailingZeros(marks) / Byte.SIZE;
        if (start <= last && Arrays.equals(bytes, start, start + length, part, partFrom, partEnd)) {
          return start;
        }
      }
    }
    return -1;
  }

  /** Up to eight bytes as a word, filled up with zeros. */
  private static long shortWord(byte[] bytes, int from, int end) {
    if (from < end && from <= bytes.length - Long.BYTES) {
      return wordAt(bytes, from) & -1L >>> (Long.SIZE - Byte.SIZE * (end - from));
    }
    long word = 0;
    for (int at = end - 1; at >= from; at--) {
      word = word << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return word;
  }

  /** Eight bytes, of which the first is the lowest. */
  static long wordAt(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }
}
