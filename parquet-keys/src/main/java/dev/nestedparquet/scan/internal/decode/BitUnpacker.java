package dev.nestedparquet.scan.internal.decode;

/** Unpacks integers of up to 32 bits, packed from the least significant bit. */
public final class BitUnpacker {
  private BitUnpacker() {}

  /**
   * Unpacks values {@code first} to {@code first + count} of the run that starts at a byte. The
   * array must be padded like a {@link Slice}'s.
   */
  public static void unpack(
      byte[] bytes, int run, int width, int first, int[] out, int offset, int count) {
    // Eight values take `width` whole bytes, so only a group's start needs no shift.
    int head = Math.min(count, -first & 7);
    int groups = (count - head) >>> 3;
    int tail = head + (groups << 3);
    unpackSingly(bytes, run, width, first, out, offset, head);
    int at = run + ((first + head) >>> 3) * width;
    if (width <= 8) {
      unpackNarrow(bytes, at, width, out, offset + head, groups);
    } else if (width <= 16) {
      unpackMedium(bytes, at, width, out, offset + head, groups);
    } else {
      unpackSingly(bytes, at, width, 0, out, offset + head, groups << 3);
    }
    unpackSingly(bytes, run, width, first + tail, out, offset + tail, count - tail);
  }

  private static void unpackSingly(
      byte[] bytes, int run, int width, int first, int[] out, int offset, int count) {
    long mask = (1L << width) - 1;
    long bit = (long) first * width;
    for (int i = 0; i < count; i++, bit += width) {
      out[offset + i] = (int) (Slice.longAt(bytes, run + (int) (bit >>> 3)) >>> (bit & 7) & mask);
    }
  }

  /** One word holds a whole group. */
  private static void unpackNarrow(byte[] bytes, int at, int width, int[] out, int to, int groups) {
    int mask = (1 << width) - 1;
    for (int group = 0; group < groups; group++, at += width, to += 8) {
      long word = Slice.longAt(bytes, at);
      unpackFour(word, width, mask, out, to);
      unpackFour(word >>> (4 * width), width, mask, out, to + 4);
    }
  }

  /** One word holds half a group; the second half starts on a byte or in the middle of one. */
  private static void unpackMedium(byte[] bytes, int at, int width, int[] out, int to, int groups) {
    int mask = (1 << width) - 1;
    int shift = (width & 1) * 4;
    for (int group = 0; group < groups; group++, at += width, to += 8) {
      unpackFour(Slice.longAt(bytes, at), width, mask, out, to);
      unpackFour(Slice.longAt(bytes, at + width / 2) >>> shift, width, mask, out, to + 4);
    }
  }

  private static void unpackFour(long word, int width, int mask, int[] out, int to) {
    out[to] = (int) word & mask;
    word >>>= width;
    out[to + 1] = (int) word & mask;
    word >>>= width;
    out[to + 2] = (int) word & mask;
    word >>>= width;
    out[to + 3] = (int) word & mask;
  }
}
