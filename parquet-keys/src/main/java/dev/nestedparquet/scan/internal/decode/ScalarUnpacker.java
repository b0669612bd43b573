package dev.nestedparquet.scan.internal.decode;

/** Unpacks with plain shifts, loading as few words as the width allows. */
final class ScalarUnpacker implements GroupUnpacker {
  @Override
  public void unpack(byte[] bytes, int at, int width, int[] out, int to, int groups) {
    if (width <= 8) {
      unpackNarrow(bytes, at, width, out, to, groups);
    } else if (width <= 16) {
      unpackMedium(bytes, at, width, out, to, groups);
    } else {
      BitUnpacker.unpackSingly(bytes, at, width, 0, out, to, groups << 3);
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
