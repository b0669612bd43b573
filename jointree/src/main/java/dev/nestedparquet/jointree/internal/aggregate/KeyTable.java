package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.Arrays;

/** Numbers the distinct pairs of a prefix, which stands for the earlier keys, and one key. */
final class KeyTable {
  /** The entry of a pair that the table lacks. */
  static final int NONE = -1;

  private static final long EMPTY = -1;
  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  /** From this many entries on, a probe is likely to miss the processor's cache. */
  private static final int MANY_ENTRIES = 1 << 14;

  private final KeyEntries entries;
  private final OrderedPairs ordered;
  private final KeyIds ids;

  /** Whether the entries have buckets, which they need only once the pairs are out of order. */
  private boolean hashed;

  /**
   * Open addressing. A bucket holds an entry's hash above its number, so that neither a collision
   * nor growing looks at the entry, which would miss the cache.
   */
  private long[] buckets = {};

  /** For the rows at hand: those that start a run, their hashes, and their likely entries. */
  private int[] starts = {};

  private int[] hashes = {};
  private int[] guesses = {};

  KeyTable(FieldType type) {
    entries = new KeyEntries(type);
    ordered = new OrderedPairs(entries);
    ids = new KeyIds(entries.exact);
  }

  int size() {
    return entries.size;
  }

  /** The bytes of the strings and lists among the keys. */
  long bytes() {
    return entries.values.ownedBytes();
  }

  /**
   * Replaces each row's prefix, of which there are {@code prefixCount}, by its entry. New entries
   * are numbered in the order of the rows.
   */
  void assign(Vector key, int from, int to, int[] groups, int prefixCount) {
    int first = hashed || from == to ? from : ordered.assign(key, from, to, groups);
    if (first < to) {
      fillBuckets();
      assignHashed(key, first, to, groups, prefixCount);
    }
  }

  private void assignHashed(Vector key, int from, int to, int[] groups, int prefixCount) {
    if (ids.find(key, from, to, prefixCount)) {
      assignByIds(key, from, to, groups);
      return;
    }
    int runs = findRuns(key, from, to, groups);
    for (int run = 0; run < runs; run++) {
      hashes[run] = hash(groups[starts[run]], key, starts[run]);
    }
    if (size() >= MANY_ENTRIES) {
      guess(runs, key, groups);
    } else {
      Arrays.fill(guesses, 0, runs, NONE);
    }
    for (int run = 0; run < runs; run++) {
      int row = starts[run];
      int entry = guesses[run] == NONE ? entry(hashes[run], groups[row], key, row) : guesses[run];
      for (int end = starts[run + 1]; row < end; row++) {
        groups[row] = entry;
      }
    }
  }

  private void assignByIds(Vector key, int from, int to, int[] groups) {
    int[] rowIds = ids.ids();
    int[] known = ids.entries();
    int width = ids.width();
    for (int i = from; i < to; i++) {
      int place = groups[i] * width + rowIds[i];
      if (known[place] == KeyIds.UNKNOWN) {
        known[place] = entry(hash(groups[i], key, i), groups[i], key, i);
      }
      groups[i] = known[place];
    }
  }

  /** An ancestor's value comes in runs, each of which is looked up once. */
  private int findRuns(Vector key, int from, int to, int[] groups) {
    if (starts.length <= to - from) {
      starts = new int[groups.length + 1];
      hashes = new int[groups.length];
      guesses = new int[groups.length];
    }
    starts[0] = from;
    int runs = 1;
    for (int i = from + 1; i < to; i++) {
      starts[runs] = i;
      runs += groups[i] == groups[i - 1] && key.isIdentical(i, i - 1) ? 0 : 1;
    }
    starts[runs] = to;
    return runs;
  }

  /**
   * Finds the entries that lie in their first bucket, as most do. Each loop takes one step for all
   * rows, so that their cache misses overlap.
   */
  private void guess(int runs, Vector key, int[] groups) {
    long[] table = buckets;
    int mask = table.length - 1;
    for (int run = 0; run < runs; run++) {
      long held = table[hashes[run] & mask];
      int differs = (int) (held >>> 32) ^ hashes[run];
      guesses[run] = (int) held | (differs | -differs) >> 31;
    }
    for (int run = 0; run < runs; run++) {
      int entry = guesses[run];
      if (entry != NONE && !entries.holds(entry, groups[starts[run]], key, starts[run])) {
        guesses[run] = NONE;
      }
    }
  }

  /** The entry of a pair, or {@link #NONE}. */
  int find(int prefix, Vector key, int row) {
    fillBuckets();
    return (int) buckets[bucket(hash(prefix, key, row), prefix, key, row)];
  }

  private int entry(int hash, int prefix, Vector key, int row) {
    int bucket = bucket(hash, prefix, key, row);
    if (buckets[bucket] != EMPTY) {
      return (int) buckets[bucket];
    }
    buckets[bucket] = (long) hash << 32 | size();
    return append(prefix, key, row);
  }

  /** The bucket that has a pair, or the empty one where it would go. */
  private int bucket(int hash, int prefix, Vector key, int row) {
    int mask = buckets.length - 1;
    int bucket = hash & mask;
    while (buckets[bucket] != EMPTY
        && !((int) (buckets[bucket] >>> 32) == hash
            && entries.holds((int) buckets[bucket], prefix, key, row))) {
      bucket = (bucket + 1) & mask;
    }
    return bucket;
  }

  private int hash(int prefix, Vector key, int row) {
    long hash =
        entries.exact && !key.nulls()[row] ? key.values()[row] : Ordering.hashAlike(key, row);
    long mixed = ((hash ^ hash >>> 32) + prefix * GOLDEN_RATIO) * GOLDEN_RATIO;
    return (int) (mixed >>> 32);
  }

  /** A twin has no bucket, so no search finds it. */
  int twin(int entry) {
    fillBuckets();
    return append(entries.prefixes[entry], entries.values, entry);
  }

  private int append(int prefix, Vector key, int row) {
    int entry = entries.append(prefix, key, row);
    if (buckets.length < 2 * entries.capacity()) {
      long[] before = buckets;
      buckets = emptied(new long[2 * entries.capacity()]);
      for (long held : before) {
        if (held != EMPTY) {
          place(held);
        }
      }
    }
    return entry;
  }

  private void fillBuckets() {
    if (!hashed) {
      hashed = true;
      int length = 2 * entries.capacity();
      buckets = emptied(buckets.length == length ? buckets : new long[length]);
      for (int entry = 0; entry < size(); entry++) {
        place((long) hash(entries.prefixes[entry], entries.values, entry) << 32 | entry);
      }
    }
  }

  private void place(long held) {
    int mask = buckets.length - 1;
    int bucket = (int) (held >>> 32) & mask;
    while (buckets[bucket] != EMPTY) {
      bucket = (bucket + 1) & mask;
    }
    buckets[bucket] = held;
  }

  /** Writes the keys of some entries, and replaces each of those by its prefix. */
  void write(int[] numbers, Vector out) {
    entries.write(numbers, out);
  }

  void clear() {
    entries.clear();
    ordered.clear();
    ids.forget();
    hashed = false;
  }

  private static long[] emptied(long[] array) {
    Arrays.fill(array, EMPTY);
    return array;
  }
}
