package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/** Finds the first row of a table that has some keys. It knows no row with a null among them. */
sealed interface KeyIndex extends Serializable {
  int NONE = -1;

  /** An empty index for the first rows of these columns. */
  static KeyIndex of(Vector[] keys, int size) {
    if (keys.length == 1 && isInteger(keys[0])) {
      long[] values = keys[0].values();
      boolean[] nulls = keys[0].nulls();
      LongSummaryStatistics range =
          IntStream.range(0, size)
              .filter(i -> !nulls[i])
              .mapToLong(i -> values[i])
              .summaryStatistics();
      long span = range.getMax() - range.getMin();
      if (span >= 0 && span < Math.min((long) Dense.MAX_SPARSENESS * size, JoinTable.MAX_ROWS)) {
        return new Dense(keys[0], range.getMin(), (int) span + 1);
      }
    }
    return new Hashed(keys, size);
  }

  private static boolean isInteger(Vector column) {
    return !column.holdsBytes() && !column.type().isFloatingPoint();
  }

  /** Makes a row the first with its keys, and returns the one that was, or {@link #NONE}. */
  int putFirst(int row);

  /** Finds the first row for each row of a batch. What a null finds is left to the caller. */
  void find(Vector[] wanted, int count, int[] found);

  /** Integers that lie close together, as the keys of a dimension do, index an array. */
  final class Dense implements KeyIndex {
    private static final long serialVersionUID = 1;

    /** The array may have this many places for each row. */
    private static final int MAX_SPARSENESS = 8;

    private final Vector keys;
    private final long least;
    private final int[] firstRows;

    private Dense(Vector keys, long least, int places) {
      this.keys = keys;
      this.least = least;
      firstRows = new int[places];
      Arrays.fill(firstRows, NONE);
    }

    @Override
    public int putFirst(int row) {
      int place = (int) (keys.values()[row] - least);
      int former = firstRows[place];
      firstRows[place] = row;
      return former;
    }

    /** The loop does nothing else, so its cache misses overlap. */
    @Override
    public void find(Vector[] wanted, int count, int[] found) {
      long[] values = wanted[0].values();
      for (int i = 0; i < count; i++) {
        long place = values[i] - least;
        found[i] = place >= 0 && place < firstRows.length ? firstRows[(int) place] : NONE;
      }
    }
  }

  /** Open addressing. A bucket holds the hash of some keys above the number of their first row. */
  final class Hashed implements KeyIndex {
    private static final long serialVersionUID = 1;
    private static final long EMPTY = -1;
    private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

    private final Vector[] keys;
    private final long[] buckets;

    private Hashed(Vector[] keys, int size) {
      this.keys = keys;
      buckets = new long[4 * Integer.highestOneBit(size + 1)];
      Arrays.fill(buckets, EMPTY);
    }

    @Override
    public int putFirst(int row) {
      int hash = hash(keys, row);
      int bucket = bucket(hash, keys, row);
      int former = (int) buckets[bucket];
      buckets[bucket] = (long) hash << 32 | row;
      return former;
    }

    /** Each loop takes one step for all rows, so that their cache misses overlap. */
    @Override
    public void find(Vector[] wanted, int count, int[] found) {
      int[] hashes = new int[count];
      for (int i = 0; i < count; i++) {
        hashes[i] = i > 0 && repeats(wanted, i) ? hashes[i - 1] : hash(wanted, i);
      }
      int mask = buckets.length - 1;
      for (int i = 0; i < count; i++) {
        found[i] = (int) buckets[hashes[i] & mask];
      }
      for (int i = 0; i < count; i++) {
        if (found[i] != NONE) {
          // An ancestor's keys come in runs.
          found[i] =
              i > 0 && hashes[i] == hashes[i - 1] && repeats(wanted, i)
                  ? found[i - 1]
                  : (int) buckets[bucket(hashes[i], wanted, i)];
        }
      }
    }

    private static boolean repeats(Vector[] columns, int row) {
      for (Vector column : columns) {
        if (!column.isIdentical(row, row - 1)) {
          return false;
        }
      }
      return true;
    }

    private static int hash(Vector[] columns, int row) {
      long hash = 0;
      for (Vector column : columns) {
        long value = column.nulls()[row] ? 0 : Ordering.hash(column, row);
        hash = (Long.rotateLeft(hash, 32) + (value ^ value >>> 32)) * GOLDEN_RATIO;
      }
      return (int) (hash >>> 32);
    }

    /** The bucket that has a row's keys, or the empty one where they would go. */
    private int bucket(int hash, Vector[] columns, int row) {
      int mask = buckets.length - 1;
      int bucket = hash & mask;
      while (buckets[bucket] != EMPTY
          && !((int) (buckets[bucket] >>> 32) == hash
              && holds((int) buckets[bucket], columns, row))) {
        bucket = (bucket + 1) & mask;
      }
      return bucket;
    }

    private boolean holds(int held, Vector[] columns, int row) {
      for (int i = 0; i < keys.length; i++) {
        if (columns[i].nulls()[row] || !Ordering.equal(keys[i], held, columns[i], row)) {
          return false;
        }
      }
      return true;
    }
  }
}
