package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import java.util.Arrays;

/** Decodes the RLE and bit-packing hybrid, which holds levels, dictionary ids and booleans. */
public final class HybridDecoder {
  private static final int MAX_HEADER_SHIFT = 28;
  private static final int RECIPROCAL_BITS = 16;

  private final String what;
  private byte[] bytes = {};
  private int next;
  private int end;
  private int width;
  private int max;

  /** The values left in the current run. */
  private int remaining;

  /** For levels: how many a word holds wherever it starts, and that many of the highest. */
  private int levelsPerWord;

  private long highestLevels;

  /** The lowest bit of each of those levels, and the factor that divides a bit's place by width. */
  private long lowestBits;

  private int reciprocal;

  private boolean packed;
  private int repeatedValue;
  private int packedStart;
  private int packedIndex;

  /** Errors call each value {@code what}. */
  public HybridDecoder(String what) {
    this.what = what;
  }

  /** The bits that hold any value up to {@code max}. */
  public static int widthOf(int max) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(max);
  }

  /** Starts on levels. Those of a column whose highest is 0 are not stored. */
  public void startLevels(Slice data, int maxLevel) {
    start(data, widthOf(maxLevel), maxLevel);
    levelsPerWord = (Long.SIZE - Byte.SIZE) / Math.max(1, width);
    lowestBits = 0;
    for (int i = 0; i < levelsPerWord; i++) {
      lowestBits = lowestBits << width | 1;
    }
    highestLevels = lowestBits * maxLevel;
    reciprocal = (1 << RECIPROCAL_BITS) / Math.max(1, width) + 1;
    if (maxLevel == 0) {
      packed = false;
      repeatedValue = 0;
      remaining = Integer.MAX_VALUE;
    }
  }

  /** Starts on the ids of a page, which lead with their width. A page of nulls may be empty. */
  public void startIds(Slice data, int entries) {
    if (data.length() == 0) {
      start(data, 0, entries - 1);
    } else {
      start(data.after(1), data.bytes[data.start], entries - 1);
    }
  }

  private void start(Slice data, int bitWidth, int maxValue) {
    if (bitWidth < 0 || bitWidth > Integer.SIZE) {
      throw new CorruptDataException("a page gives each " + what + " " + bitWidth + " bits");
    }
    bytes = data.bytes;
    next = data.start;
    end = data.end;
    width = bitWidth;
    max = maxValue;
    remaining = 0;
  }

  public void read(int[] out, int count) {
    boolean unchecked = false;
    for (int done = 0; done < count; ) {
      int step = available(count - done);
      if (packed) {
        BitUnpacker.unpack(bytes, packedStart, width, packedIndex, out, done, step);
        unchecked = true;
      } else {
        Arrays.fill(out, done, done + step, repeatedValue);
      }
      consume(step);
      done += step;
    }
    if (unchecked && max < (1L << width) - 1 && !Kernels.BEST.areWithin(out, count, max)) {
      throw outOfRange();
    }
  }

  public void skip(int count) {
    for (int left = count; left > 0; ) {
      int step = available(left);
      consume(step);
      left -= step;
    }
  }

  /** Passes {@code count} values, and returns how many of them equal {@code value}. */
  public int count(int value, int count, int[] scratch) {
    int matches = 0;
    for (int left = count; left > 0; ) {
      int step = available(left);
      if (packed) {
        step = Math.min(step, scratch.length);
        BitUnpacker.unpack(bytes, packedStart, width, packedIndex, scratch, 0, step);
        for (int i = 0; i < step; i++) {
          matches += ((scratch[i] ^ value) - 1) >>> 31;
        }
      } else if (repeatedValue == value) {
        matches += step;
      }
      consume(step);
      left -= step;
    }
    return matches;
  }

  /**
   * Passes {@code count} levels, and notes where those below {@code least} are. A run costs nothing
   * for each level that reaches it, and in most columns nearly all do.
   */
  public void findBelow(int least, int count, Gaps gaps) {
    gaps.clear();
    for (int done = 0; done < count; ) {
      int step = available(count - done);
      if (packed) {
        findPackedBelow(least, step, done, gaps);
      } else if (repeatedValue < least) {
        gaps.addRun(repeatedValue, step, done);
      }
      consume(step);
      done += step;
    }
  }

  /** Takes a word of levels at a time, and looks only at those that differ from the highest. */
  private void findPackedBelow(int least, int count, int firstPlace, Gaps gaps) {
    long mask = (1L << width) - 1;
    for (int done = 0; done < count; done += levelsPerWord) {
      long bit = (long) (packedIndex + done) * width;
      long word = Slice.longAt(bytes, packedStart + (int) (bit >>> 3)) >>> (bit & 7);
      int usedBits = Math.min(levelsPerWord, count - done) * width;
      long differingBits = word ^ highestLevels;
      long differing = differingBits;
      for (int shift = 1; shift < width; shift++) {
        differing |= differingBits >>> shift;
      }
      for (differing &= lowestBits & ((1L << usedBits) - 1);
          differing != 0;
          differing &= differing - 1) {
        int lowestBit = Long.numberOfTrailingZeros(differing);
        int level = (int) (word >>> lowestBit & mask);
        if (level > max) {
          throw outOfRange();
        }
        if (level < least) {
          gaps.add(level, firstPlace + done + ((lowestBit * reciprocal) >>> RECIPROCAL_BITS));
        }
      }
    }
  }

  /** How many of the wanted values the current run has, once there is a run with any. */
  private int available(int wanted) {
    while (remaining == 0) {
      startRun();
    }
    return Math.min(wanted, remaining);
  }

  private void consume(int count) {
    remaining -= count;
    packedIndex += count;
  }

  private void startRun() {
    long header = readHeader();
    packed = (header & 1) == 1;
    if (packed) {
      long groups = header >>> 1;
      // Some writers leave out the padding of the last group.
      long length = Math.min(groups * width, end - next);
      long values = width == 0 ? groups * 8 : length * 8 / width;
      remaining = (int) Math.min(values, Integer.MAX_VALUE);
      packedStart = next;
      packedIndex = 0;
      next += (int) length;
    } else {
      int length = (width + 7) >>> 3;
      if (length > end - next) {
        throw tooFew();
      }
      long value = Slice.longAt(bytes, next) & ((1L << (8 * length)) - 1);
      if (value > max) {
        throw outOfRange();
      }
      repeatedValue = (int) value;
      remaining = (int) Math.min(header >>> 1, Integer.MAX_VALUE);
      next += length;
    }
  }

  private long readHeader() {
    long header = 0;
    for (int shift = 0; shift <= MAX_HEADER_SHIFT && next < end; shift += 7) {
      byte part = bytes[next++];
      header |= (part & 0x7FL) << shift;
      if (part >= 0) {
        return header;
      }
    }
    throw tooFew();
  }

  private CorruptDataException tooFew() {
    return new CorruptDataException("a page ends before its last " + what);
  }

  private CorruptDataException outOfRange() {
    return new CorruptDataException("a " + what + " is above " + max + ", the highest possible");
  }
}
