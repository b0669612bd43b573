package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.Int128;
import java.util.Arrays;

/**
 * For each group, an exact total of 128 bits, and how often it has wrapped around. It takes no
 * memory until something is added, which most sums never need.
 */
final class WideTotals {
  private static final int WORDS = 3;

  /** For each group the upper word, the lower word and the wraps. */
  private long[] words = {};

  /** Adds to a group, and leaves its new total in {@code value}. */
  void add(int group, Int128 value) {
    int at = WORDS * group;
    if (at >= words.length) {
      words = Arrays.copyOf(words, Math.multiplyExact(WORDS, group + 1 + group / 2));
    }
    if (!value.add(words[at], words[at + 1])) {
      words[at + 2] += value.high() < 0 ? 1 : -1;
    }
    words[at] = value.high();
    words[at + 1] = value.low();
  }

  /** Whether a group's total lies beyond 128 bits. */
  boolean hasWrapped(int group) {
    return WORDS * (long) group < words.length && words[WORDS * group + 2] != 0;
  }

  boolean isEmpty() {
    return words.length == 0;
  }

  void clear() {
    words = new long[0];
  }
}
