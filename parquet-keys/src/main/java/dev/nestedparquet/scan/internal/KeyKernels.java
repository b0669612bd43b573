package dev.nestedparquet.scan.internal;

/** The branch-free loops from levels to positions and selections. See {@link NodeScan}. */
public final class KeyKernels {
  private KeyKernels() {}

  /** Each entry's index in its list at a level. Takes and returns the last index so far. */
  public static long positions(int[] repetitions, int count, int level, long last, long[] out) {
    for (int i = 0; i < count; i++) {
      int difference = repetitions[i] - level;
      last = (last + ((difference - 1) >>> 31)) & ~(difference >> 31);
      out[i] = last;
    }
    return last;
  }

  /** The indexes of the entries whose definition level is at least {@code least}. */
  static int select(int[] definitions, int count, int least, int[] kept) {
    int size = 0;
    for (int i = 0; i < count; i++) {
      kept[size] = i;
      size += (least - 1 - definitions[i]) >>> 31;
    }
    return size;
  }

  /** The indexes of the entries that start a slot of the node at a level. */
  static void starts(int[] repetitions, int count, int level, int[] out) {
    int size = 0;
    for (int i = 0; i < count; i++) {
      out[size] = i;
      size += (repetitions[i] - level - 1) >>> 31;
    }
  }

  /** Fills a lane with consecutive slots. */
  public static void fillAscending(long[] lane, long first, int count) {
    for (int i = 0; i < count; i++) {
      lane[i] = first + i;
    }
  }

  /** Moves the elements at the given rising indexes to the front. */
  public static void retain(long[] lane, int[] kept, int count) {
    for (int i = 0; i < count; i++) {
      lane[i] = lane[kept[i]];
    }
  }
}
