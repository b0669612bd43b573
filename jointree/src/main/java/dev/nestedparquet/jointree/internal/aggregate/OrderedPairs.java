package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/**
 * Numbers pairs without hashing, for as long as their prefixes never fall. That is so for a first
 * key, and for the keys after those of a node, or after a stored id that the file is sorted by. A
 * pair can then only be among the last entries:
 *
 * <ul>
 *   <li>while the keys of each prefix rise too, it is the very last one, or new;
 *   <li>otherwise it is searched for, provided that each prefix has only a few rows.
 * </ul>
 */
final class OrderedPairs {
  private static final int NONE = -1;

  /** The most entries that are searched, and the most rows of a prefix on average. */
  private static final int MAX_SEARCHED = 16;

  private static final int MAX_MEAN_RUN = 8;

  private final KeyEntries entries;
  private boolean keysRise = true;

  OrderedPairs(KeyEntries entries) {
    this.entries = entries;
  }

  /**
   * As {@link KeyTable#assign}, for at least one row. Returns the end of the rows that it took;
   * after one that it did not, it is of no more use until it is cleared.
   */
  int assign(Vector key, int from, int to, int[] groups) {
    int added =
        keysRise && entries.exact && !key.mayHaveNulls()
            ? countRising(key.values(), from, to, groups)
            : NONE;
    if (added == 0) {
      Arrays.fill(groups, from, to, entries.size - 1);
      return to;
    } else if (added > 0) {
      entries.reserve(added);
      assignRising(key.values(), from, to, groups);
      return to;
    }
    keysRise = false;
    return (to - from) / MAX_MEAN_RUN <= groups[to - 1] - groups[from]
        ? search(key, from, to, groups)
        : from;
  }

  void clear() {
    keysRise = true;
  }

  /** How many of the rows' pairs are new; {@link #NONE} if they fall anywhere. */
  private int countRising(long[] keys, int from, int to, int[] groups) {
    int lastPrefix = lastPrefix();
    long last = lastKey();
    int added = 0;
    for (int i = from; i < to; i++) {
      if (groups[i] < lastPrefix || (keys[i] < last && groups[i] == lastPrefix)) {
        return NONE;
      }
      added += anyBit((keys[i] ^ last) | (groups[i] ^ lastPrefix));
      last = keys[i];
      lastPrefix = groups[i];
    }
    return added;
  }

  private void assignRising(long[] keys, int from, int to, int[] groups) {
    long[] values = entries.values.values();
    int[] prefixes = entries.prefixes;
    int lastPrefix = lastPrefix();
    long last = lastKey();
    int entry = entries.size - 1;
    for (int i = from; i < to; i++) {
      entry += anyBit((keys[i] ^ last) | (groups[i] ^ lastPrefix));
      last = keys[i];
      lastPrefix = groups[i];
      values[entry] = last;
      prefixes[entry] = lastPrefix;
      groups[i] = entry;
    }
    entries.size = entry + 1;
  }

  private int search(Vector key, int from, int to, int[] groups) {
    int lastPrefix = lastPrefix();
    int first = entries.size;
    while (first > 0 && entries.prefixes[first - 1] == lastPrefix) {
      first--;
    }
    for (int row = from; row < to; row++) {
      int prefix = groups[row];
      first = prefix == lastPrefix ? first : entries.size;
      if (prefix < lastPrefix || entries.size - first > MAX_SEARCHED) {
        return row;
      }
      int entry = first;
      while (entry < entries.size && !entries.holds(entry, prefix, key, row)) {
        entry++;
      }
      groups[row] = entry < entries.size ? entry : entries.append(prefix, key, row);
      lastPrefix = prefix;
    }
    return to;
  }

  private int lastPrefix() {
    return entries.size == 0 ? NONE : entries.prefixes[entries.size - 1];
  }

  private long lastKey() {
    return entries.size == 0 ? Long.MIN_VALUE : entries.values.values()[entries.size - 1];
  }

  /** 1 if a bit is set, and else 0. */
  private static int anyBit(long bits) {
    return (int) ((bits | -bits) >>> 63);
  }
}
