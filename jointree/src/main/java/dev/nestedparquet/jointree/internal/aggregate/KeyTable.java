package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;

/** Numbers the distinct pairs of a prefix, which stands for the earlier keys, and one key. */
final class KeyTable {
  /** The entry of a pair that the table lacks. */
  static final int NONE = -1;

  private static final int INITIAL_ENTRIES = 64;
  private static final long EMPTY = -1;
  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  /** From this many entries on, a probe is likely to miss the processor's cache. */
  private static final int MANY_ENTRIES = 1 << 14;

  /** Whether values are equal just when their longs are. */
  private final boolean exact;

  private final boolean floating;
  private final Vector values;
  private final KeyIds ids;
  private int[] prefixes = new int[INITIAL_ENTRIES];
  private int size;

  /**
   * Open addressing. A bucket holds an entry's hash above its number, so that neither a collision
   * nor growing looks at the entry, which would miss the cache.
   */
  private long[] buckets = emptied(new long[2 * INITIAL_ENTRIES]);

  /** For the rows at hand: those that start a run, their hashes, and their likely entries. */
  private int[] starts = {};

  private int[] hashes = {};
  private int[] guesses = {};

  KeyTable(FieldType type) {
    values = new Vector(type, INITIAL_ENTRIES);
    floating = type instanceof ScalarType scalar && scalar.isFloatingPoint();
    exact = !values.variesInSize() && !floating;
    ids = new KeyIds(exact);
  }

  int size() {
    return size;
  }

  /** The bytes of the strings and lists among the keys. */
  long bytes() {
    return values.ownedBytes();
  }

  /**
   * Replaces each row's prefix, of which there are {@code prefixCount}, by its entry. New entries
   * are numbered in the order of the rows.
   */
  void assign(Vector key, int from, int to, int[] groups, int prefixCount) {
    if (from == to) {
      return;
    } else if (ids.find(key, from, to, prefixCount)) {
      assignByIds(key, from, to, groups);
      return;
    }
    int runs = findRuns(key, from, to, groups);
    for (int run = 0; run < runs; run++) {
      hashes[run] = hash(groups[starts[run]], key, starts[run]);
    }
    if (size >= MANY_ENTRIES) {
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
      if (entry != NONE && !holds(entry, groups[starts[run]], key, starts[run])) {
        guesses[run] = NONE;
      }
    }
  }

  /** The entry of a pair, or {@link #NONE}. */
  int find(int prefix, Vector key, int row) {
    return (int) buckets[bucket(hash(prefix, key, row), prefix, key, row)];
  }

  private int entry(int hash, int prefix, Vector key, int row) {
    int bucket = bucket(hash, prefix, key, row);
    if (buckets[bucket] != EMPTY) {
      return (int) buckets[bucket];
    }
    buckets[bucket] = (long) hash << 32 | size;
    return append(prefix, key, row);
  }

  /** The bucket that has a pair, or the empty one where it would go. */
  private int bucket(int hash, int prefix, Vector key, int row) {
    int mask = buckets.length - 1;
    int bucket = hash & mask;
    while (buckets[bucket] != EMPTY
        && !((int) (buckets[bucket] >>> 32) == hash
            && holds((int) buckets[bucket], prefix, key, row))) {
      bucket = (bucket + 1) & mask;
    }
    return bucket;
  }

  private boolean holds(int entry, int prefix, Vector key, int row) {
    if (prefixes[entry] != prefix) {
      return false;
    }
    return (exact && !values.nulls()[entry] && !key.nulls()[row])
        ? values.values()[entry] == key.values()[row]
        : Ordering.areAlike(values, entry, key, row);
  }

  private int hash(int prefix, Vector key, int row) {
    long hash = exact && !key.nulls()[row] ? key.values()[row] : Ordering.hashAlike(key, row);
    long mixed = ((hash ^ hash >>> 32) + prefix * GOLDEN_RATIO) * GOLDEN_RATIO;
    return (int) (mixed >>> 32);
  }

  int twin(int entry) {
    return append(prefixes[entry], values, entry);
  }

  private int append(int prefix, Vector key, int row) {
    prefixes[size] = prefix;
    values.set(size, key, row);
    if (floating) {
      // The two zeros are one group, which Spark shows as the positive one. So are all NaNs.
      double number = Double.longBitsToDouble(values.values()[size]);
      values.values()[size] = number == 0 ? 0 : Double.doubleToLongBits(number);
    }
    if (++size == prefixes.length) {
      grow();
    }
    return size - 1;
  }

  /** A twin has no bucket, so no search finds it. */
  private void grow() {
    prefixes = Arrays.copyOf(prefixes, 2 * size);
    values.ensureCapacity(2 * size);
    long[] before = buckets;
    buckets = emptied(new long[4 * size]);
    int mask = buckets.length - 1;
    for (long held : before) {
      if (held != EMPTY) {
        int bucket = (int) (held >>> 32) & mask;
        while (buckets[bucket] != EMPTY) {
          bucket = (bucket + 1) & mask;
        }
        buckets[bucket] = held;
      }
    }
  }

  /** Writes the entries' keys, and replaces each entry by its prefix. */
  void write(int[] entries, Vector out) {
    out.gather(values, entries, entries.length);
    for (int i = 0; i < entries.length; i++) {
      entries[i] = prefixes[entries[i]];
    }
  }

  void clear() {
    if (size > 0) {
      size = 0;
      values.reset();
      emptied(buckets);
      ids.forget();
    }
  }

  private static long[] emptied(long[] array) {
    Arrays.fill(array, EMPTY);
    return array;
  }
}
