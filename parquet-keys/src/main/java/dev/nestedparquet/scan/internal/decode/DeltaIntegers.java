package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;

/**
 * DELTA_BINARY_PACKED: a first value, then blocks of differences. A block has its least difference,
 * a bit width for each of its miniblocks, and the miniblocks. Nothing is allocated by the header's
 * counts, which a few damaged bytes can make huge.
 */
final class DeltaIntegers {
  private final Slice data;
  private final byte[] bytes;
  private int next;
  private int miniblocks;
  private int miniblockSize;

  /** The values that lie beyond the current miniblock. */
  private long unstarted;

  private long last;
  private long leastDelta;
  private int nextWidth;
  private int widthsEnd;

  private int width;
  private long bit;
  private int remaining;

  DeltaIntegers(Slice data) {
    this.data = data;
    this.bytes = data.bytes;
    this.next = data.start;
    // A page of nulls may hold no header at all.
    if (data.length() > 0) {
      readHeader();
    }
  }

  /** What follows the run of integers at the start of some bytes. */
  static Slice after(Slice data) {
    DeltaIntegers run = new DeltaIntegers(data);
    while (run.unstarted > 0) {
      run.startMiniblock();
    }
    return data.after(run.next - data.start);
  }

  /** Sums wrap in 64 bits; the low half is the value of a column of 32. */
  long next() {
    if (remaining == 0) {
      startMiniblock();
    }
    int at = (int) (bit >>> 3);
    int shift = (int) bit & 7;
    long word =
        (Slice.longAt(bytes, at) >>> shift) | ((long) bytes[at + Long.BYTES] << 1 << (63 - shift));
    last += leastDelta + (width == 0 ? 0 : word & (-1L >>> (Long.SIZE - width)));
    bit += width;
    remaining--;
    return last;
  }

  private void readHeader() {
    long blockSize = varint();
    long perBlock = varint();
    long count = varint();
    last = zigzag();
    if (blockSize <= 0
        || blockSize > Integer.MAX_VALUE
        || perBlock <= 0
        || perBlock > blockSize
        || blockSize % (8 * perBlock) != 0
        || count < 0) {
      throw new CorruptDataException("the header of a page's deltas is impossible");
    }
    miniblocks = (int) perBlock;
    miniblockSize = (int) (blockSize / perBlock);
    // The first value is read as one more miniblock, which adds nothing.
    remaining = (int) Math.min(1, count);
    unstarted = count - remaining;
  }

  private void startMiniblock() {
    if (unstarted == 0) {
      throw Slice.endsEarly();
    }
    if (nextWidth == widthsEnd) {
      leastDelta = zigzag();
      if (miniblocks > data.end - next) {
        throw Slice.endsEarly();
      }
      nextWidth = next;
      next += miniblocks;
      widthsEnd = next;
    }
    width = bytes[nextWidth++] & 0xFF;
    if (width > Long.SIZE) {
      throw new CorruptDataException("a page gives each delta " + width + " bits");
    }
    remaining = (int) Math.min(miniblockSize, unstarted);
    unstarted -= remaining;
    if ((long) remaining * width > 8L * (data.end - next)) {
      throw Slice.endsEarly();
    }
    bit = 8L * next;
    // Some writers leave out the padding of the last miniblock.
    next += (int) Math.min((long) miniblockSize / 8 * width, data.end - next);
  }

  private long zigzag() {
    long value = varint();
    return (value >>> 1) ^ -(value & 1);
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && next < data.end; shift += 7) {
      byte part = bytes[next++];
      value |= (part & 0x7FL) << shift;
      if (part >= 0) {
        return value;
      }
    }
    throw Slice.endsEarly();
  }
}
