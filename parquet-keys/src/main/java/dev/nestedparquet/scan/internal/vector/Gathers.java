package dev.nestedparquet.scan.internal.vector;

import java.util.Arrays;

/** Loops that copy the chosen rows of an array to the start of another. */
final class Gathers {
  private static final int[] NO_ROWS = {};

  private Gathers() {}

  static void longs(long[] from, int[] rows, int count, long[] to) {
    for (int i = 0; i < count; i++) {
      to[i] = from[rows[i]];
    }
  }

  static void ints(int[] from, int[] rows, int count, int[] to) {
    for (int i = 0; i < count; i++) {
      to[i] = from[rows[i]];
    }
  }

  static void flags(boolean[] from, int[] rows, int count, boolean[] to) {
    for (int i = 0; i < count; i++) {
      to[i] = from[rows[i]];
    }
  }

  /** The indexes of the negative rows. */
  static int[] negatives(int[] rows, int count) {
    int total = 0;
    for (int i = 0; i < count; i++) {
      total += rows[i] >>> 31;
    }
    if (total == 0) {
      return NO_ROWS;
    }
    int[] indexes = new int[total];
    for (int i = 0, found = 0; found < total; i++) {
      indexes[found] = i;
      found += rows[i] >>> 31;
    }
    return indexes;
  }

  /** A copy of the rows, with the first row of all in the place of each negative one. */
  static int[] withoutNegatives(int[] rows, int count) {
    int[] copy = Arrays.copyOf(rows, count);
    for (int i = 0; i < count; i++) {
      copy[i] = Math.max(0, copy[i]);
    }
    return copy;
  }
}
