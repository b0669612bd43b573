package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** The distinct scalars of one list so far, numbered in the order in which they came. */
final class SeenValues {
  private static final long SPREAD = 0x9E37_79B9_7F4A_7C15L;
  private static final int MAX_BITS = 30;

  /** A hash table of numbers, each plus one. */
  private int[] table = {};

  private int[] places = {};
  private long[] hashes = {};
  private int bits;
  private int size;

  /** Forgets all values, ahead of a list of this length. */
  void start(int length) {
    bits = Math.min(MAX_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(length) + 1);
    if (table.length < (1 << bits)) {
      table = new int[1 << bits];
    }
    if (places.length < length) {
      places = new int[length];
      hashes = new long[length];
    }
    Arrays.fill(table, 0, 1 << bits, 0);
    size = 0;
  }

  /** Returns the number of an earlier equal value, or else -1. The value must not be null. */
  int add(Vector values, int place) {
    long hash = Ordering.hash(values, place);
    int at = (int) ((hash * SPREAD) >>> (Long.SIZE - bits));
    for (; table[at] != 0; at = (at + 1) & ((1 << bits) - 1)) {
      int earlier = table[at] - 1;
      if (hashes[earlier] == hash && Ordering.equal(values, place, values, places[earlier])) {
        return earlier;
      }
    }
    places[size] = place;
    hashes[size] = hash;
    table[at] = ++size;
    return -1;
  }
}
