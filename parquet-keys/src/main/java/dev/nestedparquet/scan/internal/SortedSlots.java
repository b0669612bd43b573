package dev.nestedparquet.scan.internal;

/** Searches in slots that never decrease. */
public final class SortedSlots {
  private SortedSlots() {}

  /** The first index in a range whose slot is at least {@code bound}; else the range's end. */
  public static int firstAtLeast(long[] slots, int from, int to, long bound) {
    if (from == to || slots[to - 1] < bound) {
      return to;
    }
    int low = from;
    for (int high = to - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (slots[middle] < bound) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
