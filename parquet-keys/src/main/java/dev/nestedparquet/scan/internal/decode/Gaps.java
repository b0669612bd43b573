package dev.nestedparquet.scan.internal.decode;

import java.util.Arrays;

/**
 * The places in a window whose definition level is too low: its nulls, or its placeholders. The
 * values between two of them move as one block, so few gaps cost next to nothing. Where gaps are
 * many, the values move one by one, with no branch.
 */
public final class Gaps {
  /** Blocks that are shorter than this on average are not worth a call to copy each. */
  private static final int SHORT_BLOCK = 12;

  private final int[] places;

  /** By place, 1 for a value and 0 for a gap. Filled only where gaps are many. */
  private byte[] steps = {};

  private int size;
  private int highestLevel;

  public Gaps(int capacity) {
    places = new int[capacity];
  }

  public int size() {
    return size;
  }

  /** The highest level of a gap; -1 if there is none. */
  public int highestLevel() {
    return highestLevel;
  }

  void clear() {
    size = 0;
    highestLevel = -1;
  }

  void add(int level, int place) {
    places[size++] = place;
    highestLevel = Math.max(highestLevel, level);
  }

  void addRun(int level, int count, int firstPlace) {
    for (int i = 0; i < count; i++) {
      add(level, firstPlace + i);
    }
  }

  public void mark(boolean[] flags) {
    for (int gap = 0; gap < size; gap++) {
      flags[places[gap]] = true;
    }
  }

  /** Moves values apart until they span {@code length} places, with a zero in each gap. */
  public void spread(long[] values, int length) {
    if (areMany(length)) {
      byte[] steps = steps(length);
      for (int place = length - 1, from = place - size; from >= 0; from -= steps[place--]) {
        values[place] = values[from];
      }
    } else {
      spreadBlocks(values, length);
    }
    for (int gap = 0; gap < size; gap++) {
      values[places[gap]] = 0;
    }
  }

  /** Moves ids apart until they span {@code length} places, with the filler in each gap. */
  public void spread(int[] ids, int length, int filler) {
    if (areMany(length)) {
      byte[] steps = steps(length);
      for (int place = length - 1, from = place - size; from >= 0; from -= steps[place--]) {
        ids[place] = ids[from];
      }
    } else {
      spreadBlocks(ids, length);
    }
    for (int gap = 0; gap < size; gap++) {
      ids[places[gap]] = filler;
    }
  }

  private boolean areMany(int length) {
    return size > length / SHORT_BLOCK;
  }

  private byte[] steps(int length) {
    if (steps.length < length) {
      steps = new byte[places.length];
    }
    Arrays.fill(steps, 0, length, (byte) 1);
    for (int gap = 0; gap < size; gap++) {
      steps[places[gap]] = 0;
    }
    return steps;
  }

  private void spreadBlocks(Object array, int length) {
    for (int gap = size - 1, end = length; gap >= 0; end = places[gap--]) {
      int after = places[gap] + 1;
      if (after < end) {
        System.arraycopy(array, after - gap - 1, array, after, end - after);
      }
    }
  }

  /** The reverse: moves the elements of {@code length} places together, over the gaps. */
  public void close(long[] lane, int length) {
    if (areMany(length)) {
      byte[] steps = steps(length);
      for (int place = 0, to = 0; place < length; to += steps[place++]) {
        lane[to] = lane[place];
      }
      return;
    }
    for (int gap = 0; gap < size; gap++) {
      int after = places[gap] + 1;
      int end = gap + 1 < size ? places[gap + 1] : length;
      if (after < end) {
        System.arraycopy(lane, after, lane, after - gap - 1, end - after);
      }
    }
  }
}
