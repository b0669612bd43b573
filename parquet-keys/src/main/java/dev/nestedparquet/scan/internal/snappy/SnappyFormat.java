package dev.nestedparquet.scan.internal.snappy;

/**
 * A Snappy stream is its expanded size, followed by elements. An element is a literal, or a copy of
 * bytes that lie some offset back in the output. It starts with a tag, whose low two bits tell its
 * kind, and goes on with an operand:
 *
 * <pre>
 *   kind         upper six bits of the tag              operand
 *   0, literal   length - 1, up to 59                   none; the literal's bytes follow
 *   0, literal   59 + the bytes of the operand          length - 1; the literal's bytes follow
 *   1, copy      offset / 256, then length - 4          1 byte: the rest of the offset
 *   2, copy      length - 1                             2 bytes: the offset
 *   3, copy      length - 1                             4 bytes: the offset
 * </pre>
 */
final class SnappyFormat {
  /**
   * In the place of a position: the stream is damaged, or is not of the form that was hoped for.
   */
  static final int DECLINED = -1;

  static final int TAGS = 256;
  static final int MAX_COPY = 64;

  private static final int MAX_SIZE_BYTES = 5;
  private static final int MAX_SHORT_LITERAL = 59;

  private SnappyFormat() {}

  /** Where the elements start, if the stream claims to expand to this size. */
  static int firstElement(byte[] in, int from, int end, int size) {
    long claimed = 0;
    for (int i = 0; i < MAX_SIZE_BYTES && i < end - from; i++) {
      claimed |= (in[from + i] & 0x7FL) << (7 * i);
      if (in[from + i] >= 0) {
        return claimed == size ? from + i + 1 : DECLINED;
      }
    }
    return DECLINED;
  }

  static boolean isLiteral(int tag) {
    return (tag & 3) == 0;
  }

  static boolean isLongLiteral(int tag) {
    return isLiteral(tag) && tag >> 2 > MAX_SHORT_LITERAL;
  }

  static int operandBytes(int tag) {
    if (isLiteral(tag)) {
      return Math.max(0, (tag >> 2) - MAX_SHORT_LITERAL);
    }
    return (tag & 3) == 3 ? 4 : tag & 3;
  }

  static long operand(byte[] in, int at, int bytes) {
    long operand = 0;
    for (int i = 0; i < bytes; i++) {
      operand |= (in[at + i] & 0xFFL) << (Byte.SIZE * i);
    }
    return operand;
  }

  /** The bytes that an element expands to. */
  static long length(int tag, long operand) {
    if (isLongLiteral(tag)) {
      return operand + 1;
    }
    return (tag & 3) == 1 ? (tag >> 2 & 7) + 4 : (tag >> 2) + 1;
  }

  static long offset(int tag, long operand) {
    return (tag & 3) == 1 ? (long) (tag >> 5) << Byte.SIZE | operand : operand;
  }
}
