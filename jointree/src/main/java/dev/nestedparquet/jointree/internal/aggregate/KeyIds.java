package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Small numbers for the values of a key, where they come cheaply: the ids of a dictionary, or the
 * offsets of integers that lie close together. With them, an array can stand in for hashing.
 */
final class KeyIds {
  /** The most pairs of a prefix and an id that are remembered. */
  private static final int MAX_PAIRS = 1 << 18;

  /** Integers may move on with every batch, so they get no more places than are quickly emptied. */
  private static final int MAX_INTEGER_PAIRS = 1 << 14;

  static final int UNKNOWN = -1;

  private final boolean integers;
  private int[] entries = {};
  private int[] ids = {};
  private int[] offsets = {};
  private int width;

  /** What the ids stand for: entries of this dictionary, or else integers from this base on. */
  private @Nullable Vector dictionary;

  private long base;

  /** Takes whether values are equal just when their longs are. */
  KeyIds(boolean integers) {
    this.integers = integers;
  }

  /** Finds the ids of some rows, of which there is at least one. False if they have none. */
  boolean find(Vector key, int from, int to, int prefixCount) {
    Vector source = key.dictionary();
    if (source != null && (long) prefixCount * source.capacity() <= MAX_PAIRS) {
      if (source != dictionary) {
        forget();
        dictionary = source;
        width = source.capacity();
      }
      ids = key.ids();
    } else if (!(integers && findOffsets(key, from, to, prefixCount))) {
      return false;
    }
    int before = entries.length;
    if (prefixCount * width > before) {
      entries = Arrays.copyOf(entries, Math.min(MAX_PAIRS, 2 * prefixCount * width));
      Arrays.fill(entries, before, entries.length, UNKNOWN);
    }
    return true;
  }

  private boolean findOffsets(Vector key, int from, int to, int prefixCount) {
    long[] values = key.values();
    boolean[] nulls = key.nulls();
    long most = MAX_INTEGER_PAIRS / (2L * prefixCount) - 1;
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      if (!nulls[i] && (values[i] < least || values[i] > greatest)) {
        least = Math.min(least, values[i]);
        greatest = Math.max(greatest, values[i]);
        if (greatest - least < 0 || greatest - least >= most) {
          return false;
        }
      }
    }
    if (least > greatest) {
      return false;
    }
    // The last id is that of a null.
    if (dictionary != null
        || least < base
        || Long.compareUnsigned(greatest - base, Math.max(0, width - 1)) >= 0
        || (long) prefixCount * width > MAX_INTEGER_PAIRS) {
      forget();
      int span = (int) (greatest - least) + 1;
      base = least - span / 2 < least ? least - span / 2 : least;
      width = 2 * span + 1;
    }
    offsets = offsets.length < to ? new int[values.length] : offsets;
    for (int i = from; i < to; i++) {
      offsets[i] = nulls[i] ? width - 1 : (int) (values[i] - base);
    }
    ids = offsets;
    return true;
  }

  /** By row, the id that was last found. */
  int[] ids() {
    return ids;
  }

  /** All ids are less than this. */
  int width() {
    return width;
  }

  /** At {@code prefix * width() + id}, what the caller has put there, or else {@link #UNKNOWN}. */
  int[] entries() {
    return entries;
  }

  void forget() {
    if (width > 0) {
      entries = dictionary == null || entries.length <= MAX_INTEGER_PAIRS ? entries : new int[0];
      Arrays.fill(entries, UNKNOWN);
    }
    dictionary = null;
    width = 0;
  }
}
