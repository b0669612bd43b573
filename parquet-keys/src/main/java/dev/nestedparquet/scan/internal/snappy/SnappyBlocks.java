package dev.nestedparquet.scan.internal.snappy;

import static dev.nestedparquet.scan.internal.snappy.SnappyFormat.DECLINED;

import java.util.Arrays;

/**
 * A Snappy stream whose blocks can be expanded in any order. The usual compressors cut their input
 * into blocks of 64 KB, and no element reaches from one into another. The format does not promise
 * that, so it is checked for each block.
 */
public final class SnappyBlocks {
  public static final int BLOCK_BYTES = 1 << 16;

  private final byte[] in;
  private final int end;
  private final int size;

  /** Where each block's elements start, and those of the last one end, as far as that is known. */
  private final int[] starts;

  /** Takes a stream that is to expand to {@code size} bytes. */
  public SnappyBlocks(byte[] in, int from, int length, int size) {
    this.in = in;
    this.end = from + length;
    this.size = size;
    starts = new int[size / BLOCK_BYTES + 2];
    Arrays.fill(starts, DECLINED);
    starts[0] = SnappyFormat.firstElement(in, from, end, size);
  }

  /** The bytes that a block expands to. Only the last has fewer than {@link #BLOCK_BYTES}. */
  public int sizeOf(int block) {
    return Math.min(BLOCK_BYTES, size - block * BLOCK_BYTES);
  }

  /** Expands a block. Returns false if the stream is damaged, or has no such block of its own. */
  public boolean expand(int block, byte[] out, int to) {
    int start = startOf(block);
    if (start == DECLINED) {
      return false;
    }
    int next = SnappyDecoder.expand(in, start, end, out, to, sizeOf(block));
    starts[block + 1] = next;
    boolean last = block * BLOCK_BYTES + sizeOf(block) == size;
    return last ? next == end : next != DECLINED;
  }

  private int startOf(int block) {
    int known = block;
    while (known >= 0 && starts[known] == DECLINED) {
      known--;
    }
    if (known >= 0 && known < block) {
      starts[block] = SnappySkipper.skip(in, starts[known], end, (block - known) * BLOCK_BYTES);
    }
    return starts[block];
  }
}
