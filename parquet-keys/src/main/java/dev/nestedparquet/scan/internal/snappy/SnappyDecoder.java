package dev.nestedparquet.scan.internal.snappy;

import static dev.nestedparquet.scan.internal.snappy.SnappyFormat.DECLINED;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Expands {@linkplain SnappyFormat Snappy's elements}. Numbers compress to a literal of a few bytes
 * and a short copy each, so the inner loop takes such a pair from one word, with no branch on
 * whether the literal is there. On text it is slower than the library.
 */
public final class SnappyDecoder {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The most bytes of a literal, with its tag, after which a word still holds a whole copy. */
  private static final int IN_ONE_WORD = 5;

  private static final int MAX_PAIRED_LITERAL = 2 * Long.BYTES;

  /** The inner loop reads and writes whole words, so it stays this far from the ends. */
  private static final int INPUT_MARGIN = 1 + MAX_PAIRED_LITERAL + Long.BYTES;

  private static final int OUTPUT_MARGIN = MAX_PAIRED_LITERAL + SnappyFormat.MAX_COPY;

  /**
   * By tag: the mask of the operand in the upper half, the tag's share of the offset, and the
   * length in the lowest byte. It is 0 for all but the two short kinds of copy.
   */
  private static final int[] COPIES = copies();

  private final byte[] in;
  private final int inEnd;
  private final byte[] out;
  private final int outStart;
  private final int outEnd;
  private int read;
  private int written;

  private SnappyDecoder(byte[] in, int from, int end, byte[] out, int to, int size) {
    this.in = in;
    this.inEnd = end;
    this.out = out;
    this.outStart = to;
    this.outEnd = to + size;
    read = from;
    written = to;
  }

  /** Expands a whole stream. Returns false, after any writes, unless that gives {@code size}. */
  public static boolean decompress(byte[] in, int from, int length, byte[] out, int to, int size) {
    int end = from + length;
    int first = SnappyFormat.firstElement(in, from, end, size);
    return first != DECLINED && expand(in, first, end, out, to, size) == end;
  }

  /**
   * Expands the elements that give the next {@code size} bytes, and returns where they end. It
   * declines if one of them copies earlier bytes, or goes on beyond those.
   */
  static int expand(byte[] in, int from, int end, byte[] out, int to, int size) {
    SnappyDecoder decoder = new SnappyDecoder(in, from, end, out, to, size);
    while (decoder.written < decoder.outEnd) {
      decoder.expandPairs();
      if (decoder.written < decoder.outEnd && !decoder.expandOne()) {
        return DECLINED;
      }
    }
    return decoder.read;
  }

  /** Goes on until an end is near, or it meets an element that it has no fast way for. */
  private void expandPairs() {
    byte[] source = in;
    byte[] target = out;
    int from = read;
    int to = written;
    int start = outStart;
    for (int inLimit = inEnd - INPUT_MARGIN, outLimit = outEnd - OUTPUT_MARGIN;
        from < inLimit && to < outLimit; ) {
      long word = load(source, from);
      int tag = (int) word & 0xFF;
      // All ones for a literal. For a copy it is 0, and the literal's part has no effect.
      int literal = ((tag & 3) - 1) >> 31;
      int taken = ((tag >> 2) + 2) & literal;
      store(target, to, word >>> Byte.SIZE);
      int copy = (int) (word >>> (taken * Byte.SIZE));
      if (taken > IN_ONE_WORD) {
        if (taken > 1 + MAX_PAIRED_LITERAL) {
          break;
        }
        store(target, to, load(source, from + 1));
        store(target, to + Long.BYTES, load(source, from + 1 + Long.BYTES));
        copy = (int) load(source, from + taken);
      }
      from += taken;
      to += taken + literal;

      int entry = COPIES[copy & 0xFF];
      int offset = ((copy >>> Byte.SIZE) & (entry >>> Short.SIZE)) | (entry & 0xFF00);
      int length = entry & 0xFF;
      int origin = to - offset;
      if (offset < Long.BYTES || origin < start) {
        break;
      }
      store(target, to, load(target, origin));
      if (length > Long.BYTES) {
        copyWords(target, origin, to, length);
      }
      from += (copy & 3) + 1;
      to += length;
    }
    read = from;
    written = to;
  }

  /** Copies all words but the first. */
  private static void copyWords(byte[] bytes, int from, int to, int length) {
    store(bytes, to + Long.BYTES, load(bytes, from + Long.BYTES));
    for (int done = 2 * Long.BYTES; done < length; done += Long.BYTES) {
      store(bytes, to + done, load(bytes, from + done));
    }
  }

  /** Expands any one element, if it stays within all bounds. */
  private boolean expandOne() {
    if (read == inEnd) {
      return false;
    }
    int tag = in[read++] & 0xFF;
    int operandBytes = SnappyFormat.operandBytes(tag);
    if (operandBytes > inEnd - read) {
      return false;
    }
    long operand = SnappyFormat.operand(in, read, operandBytes);
    read += operandBytes;
    long length = SnappyFormat.length(tag, operand);
    if (length > outEnd - written) {
      return false;
    }
    return SnappyFormat.isLiteral(tag)
        ? literal((int) length)
        : copy(SnappyFormat.offset(tag, operand), (int) length);
  }

  private boolean literal(int length) {
    if (length > inEnd - read) {
      return false;
    }
    System.arraycopy(in, read, out, written, length);
    read += length;
    written += length;
    return true;
  }

  /** A copy that is longer than its offset repeats a pattern, which doubles with each step. */
  private boolean copy(long offset, int length) {
    if (offset == 0 || offset > written - outStart) {
      return false;
    }
    int origin = written - (int) offset;
    for (int end = written + length; written < end; ) {
      int step = Math.min(end - written, written - origin);
      System.arraycopy(out, origin, out, written, step);
      written += step;
    }
    return true;
  }

  private static long load(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  private static void store(byte[] bytes, int at, long word) {
    LONGS.set(bytes, at, word);
  }

  private static int[] copies() {
    int[] copies = new int[SnappyFormat.TAGS];
    for (int tag = 0; tag < copies.length; tag++) {
      int operandBytes = SnappyFormat.operandBytes(tag);
      if (!SnappyFormat.isLiteral(tag) && operandBytes <= Short.BYTES) {
        int mask = (1 << (Byte.SIZE * operandBytes)) - 1;
        copies[tag] =
            mask << Short.SIZE | (int) (SnappyFormat.offset(tag, 0) | SnappyFormat.length(tag, 0));
      }
    }
    return copies;
  }
}
