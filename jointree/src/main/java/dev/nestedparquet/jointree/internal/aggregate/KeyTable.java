package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct pairs of a prefix, which stands for the earlier keys, and one key. */
final class KeyTable {
  private static final int INITIAL_ENTRIES = 64;
  private static final int MAX_CACHE = 1 << 18;
  private static final int EMPTY = -1;
  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  /** Whether values are equal just when their longs are. */
  private final boolean exact;

  private Vector values;
  private int[] prefixes = new int[INITIAL_ENTRIES];
  private int size;
  private long bytes;

  /**
   * Open addressing. A bucket holds an entry's hash above its number, so that neither a collision
   * nor growing looks at the entry, which would miss the cache.
   */
  private long[] buckets = emptied(new long[2 * INITIAL_ENTRIES]);

  /** The entry for a prefix and a dictionary id, which spares the hashing while both are few. */
  private int[] cache = {};

  private @Nullable Vector cachedDictionary;

  KeyTable(ScalarType type) {
    values = new Vector(type, INITIAL_ENTRIES);
    exact = !values.holdsBytes() && !type.isFloatingPoint();
  }

  int size() {
    return size;
  }

  long bytes() {
    return bytes;
  }

  /** Replaces each row's prefix, of which there are {@code prefixCount}, by its entry. */
  void assign(Vector key, int from, int to, int[] groups, int prefixCount) {
    Vector dictionary = key.dictionary();
    if (dictionary != null && (long) prefixCount * dictionary.capacity() <= MAX_CACHE) {
      prepareCache(dictionary, prefixCount);
      assignByIds(key, dictionary.capacity(), from, to, groups);
    } else {
      assignByValues(key, from, to, groups);
    }
  }

  private void prepareCache(Vector dictionary, int prefixCount) {
    int needed = prefixCount * dictionary.capacity();
    if (needed > cache.length) {
      cache = emptied(new int[Math.min(MAX_CACHE, 2 * needed)]);
    } else if (dictionary != cachedDictionary) {
      emptied(cache);
    }
    cachedDictionary = dictionary;
  }

  private void assignByIds(Vector key, int entries, int from, int to, int[] groups) {
    int[] ids = key.ids();
    int[] known = cache;
    for (int i = from; i < to; i++) {
      int place = groups[i] * entries + ids[i];
      if (known[place] == EMPTY) {
        known[place] = entry(groups[i], key, i);
      }
      groups[i] = known[place];
    }
  }

  private void assignByValues(Vector key, int from, int to, int[] groups) {
    long[] keys = key.values();
    boolean[] nulls = key.nulls();
    int prefix = EMPTY;
    int entry = EMPTY;
    for (int i = from; i < to; i++) {
      // An ancestor's value comes in runs.
      if (groups[i] != prefix || keys[i] != keys[i - 1] || nulls[i] != nulls[i - 1]) {
        prefix = groups[i];
        entry = entry(prefix, key, i);
      }
      groups[i] = entry;
    }
  }

  private int entry(int prefix, Vector key, int row) {
    int hash = hash(prefix, key, row);
    int mask = buckets.length - 1;
    int bucket = hash & mask;
    for (; buckets[bucket] != EMPTY; bucket = (bucket + 1) & mask) {
      int entry = (int) buckets[bucket];
      if ((int) (buckets[bucket] >>> 32) == hash
          && prefixes[entry] == prefix
          && holds(entry, key, row)) {
        return entry;
      }
    }
    buckets[bucket] = (long) hash << 32 | size;
    return append(prefix, key, row);
  }

  private boolean holds(int entry, Vector key, int row) {
    if (values.nulls()[entry] || key.nulls()[row]) {
      return values.nulls()[entry] == key.nulls()[row];
    }
    return exact
        ? values.values()[entry] == key.values()[row]
        : Ordering.equal(values, entry, key, row);
  }

  private int hash(int prefix, Vector key, int row) {
    long hash = key.nulls()[row] ? 0 : exact ? key.values()[row] : Ordering.hash(key, row);
    long mixed = ((hash ^ hash >>> 32) + prefix * GOLDEN_RATIO) * GOLDEN_RATIO;
    return (int) (mixed >>> 32);
  }

  int twin(int entry) {
    return append(prefixes[entry], values, entry);
  }

  private int append(int prefix, Vector key, int row) {
    prefixes[size] = prefix;
    values.set(size, key, row);
    if (values.holdsBytes()) {
      bytes += Vector.length(values.values()[size]);
    } else if (!exact && Ordering.ofDouble(values.values()[size]) == 0) {
      // The two zeros are one group, which Spark shows as the positive one.
      values.values()[size] = 0;
    } else if (!exact) {
      // So are all NaNs.
      values.values()[size] =
          Double.doubleToLongBits(Double.longBitsToDouble(values.values()[size]));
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
    size = 0;
    bytes = 0;
    values.reset();
    emptied(buckets);
    cachedDictionary = null;
  }

  private static long[] emptied(long[] array) {
    Arrays.fill(array, EMPTY);
    return array;
  }

  private static int[] emptied(int[] array) {
    Arrays.fill(array, EMPTY);
    return array;
  }
}
