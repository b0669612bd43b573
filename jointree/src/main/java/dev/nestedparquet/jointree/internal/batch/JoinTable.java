package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The small side of a join: its rows, and an index on one integer key. Keys that lie close together
 * index an array, as surrogate keys of a dimension do; all others are hashed.
 */
public final class JoinTable implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_ROWS = 1 << 28;

  /** An array index may have this many places for each row. */
  private static final int MAX_SPARSENESS = 8;

  private static final long GOLDEN_RATIO = 0x9E37_79B9_7F4A_7C15L;

  private final RowBuffer rows;
  private final boolean dense;
  private final long least;

  /** By place, the first row with that key; by row, the next one. {@link #none} ends a list. */
  private final int[] firstRows;

  private final int[] nextRows;
  private final int firstNull;
  private final boolean unique;

  /** Indexes rows by their first column. */
  public JoinTable(List<RowBuffer> parts, List<FieldType> types, TableJoin join) {
    if (parts.stream().mapToLong(RowBuffer::size).sum() > MAX_ROWS) {
      throw new NestedParquetException(
          Code.LIMIT_EXCEEDED,
          "A relation of more than %d rows cannot be broadcast.".formatted(MAX_ROWS));
    }
    rows = RowBuffer.concat(parts, types);
    int size = rows.size();
    long[] keys = rows.column(0).values();
    boolean[] nulls = rows.column(0).nulls();
    LongSummaryStatistics range =
        IntStream.range(0, size).filter(i -> !nulls[i]).mapToLong(i -> keys[i]).summaryStatistics();
    least = range.getMin();
    long span = range.getMax() - least;
    dense = span >= 0 && span < Math.min((long) MAX_SPARSENESS * size, MAX_ROWS);
    firstRows = new int[dense ? (int) span + 1 : 4 * Integer.highestOneBit(size + 1)];
    Arrays.fill(firstRows, size);
    int[] next = new int[size];
    int nullRow = size;
    boolean repeats = false;
    for (int row = size - 1; row >= 0; row--) {
      if (!nulls[row]) {
        int place = dense ? (int) (keys[row] - least) : bucket(keys, keys[row]);
        next[row] = firstRows[place];
        firstRows[place] = row;
      } else {
        next[row] = nullRow;
        nullRow = join.nullsMatch() ? row : size;
      }
      repeats |= next[row] != size;
    }
    firstNull = nullRow;
    unique = !repeats;
    nextRows = unique ? new int[0] : next;
    for (int i = 0; join.isOuter() && i < rows.width(); i++) {
      rows.column(i).writableNulls()[size] = true;
    }
  }

  RowBuffer rows() {
    return rows;
  }

  /** The number that stands for no row. In an outer join it is a row of nulls. */
  int none() {
    return rows.size();
  }

  boolean isUnique() {
    return unique;
  }

  /** The next row with the same key as this one. */
  int next(int row) {
    return unique || row == none() ? none() : nextRows[row];
  }

  /** Finds the first row for each key. The loop does nothing else, so its cache misses overlap. */
  void find(Vector keys, int count, int[] found) {
    long[] wanted = keys.values();
    int none = none();
    if (dense) {
      for (int i = 0; i < count; i++) {
        long place = wanted[i] - least;
        found[i] = place >= 0 && place < firstRows.length ? firstRows[(int) place] : none;
      }
    } else {
      long[] held = rows.column(0).values();
      for (int i = 0; i < count; i++) {
        found[i] = firstRows[bucket(held, wanted[i])];
      }
    }
    for (int i = 0; keys.mayHaveNulls() && i < count; i++) {
      found[i] = keys.nulls()[i] ? firstNull : found[i];
    }
  }

  /** The bucket that has the key, or the empty one where it would go. */
  private int bucket(long[] held, long key) {
    int mask = firstRows.length - 1;
    int bucket = (int) (((key ^ key >>> 32) * GOLDEN_RATIO) >>> 32) & mask;
    while (firstRows[bucket] != none() && held[firstRows[bucket]] != key) {
      bucket = (bucket + 1) & mask;
    }
    return bucket;
  }
}
