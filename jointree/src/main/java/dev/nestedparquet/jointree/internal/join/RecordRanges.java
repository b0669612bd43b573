package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.scan.internal.SortedSlots;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/** A set of records of one row group, as ranges that neither touch nor overlap. */
final class RecordRanges {
  static final long NO_RECORD = Long.MAX_VALUE;
  static final RecordRanges NONE = new RecordRanges(new long[0]);
  static final RecordRanges ALL = new RecordRanges(new long[] {0, NO_RECORD});

  /** The start of each range, and the end that it stops before, in rising order. */
  private final long[] edges;

  private RecordRanges(long[] edges) {
    this.edges = edges;
  }

  /**
   * The records of the pages that are kept, given the first record that starts in each. A page also
   * counts for the record before that: against the format, some writers let a record run on into
   * it.
   */
  static RecordRanges ofPages(long[] firstRecords, IntPredicate kept) {
    long[] recordBefore = Arrays.stream(firstRecords).map(first -> first - 1).toArray();
    return of(firstRecords, kept).union(of(recordBefore, kept));
  }

  /** Likewise for a column outside lists, of which each record has one entry. */
  static RecordRanges ofFlatPages(long[] firstRecords, IntPredicate kept) {
    return of(firstRecords, kept);
  }

  static RecordRanges between(long first, long end) {
    return first < end ? new RecordRanges(new long[] {first, end}) : NONE;
  }

  /** The stretches that are kept, out of those from each rising start to the next. */
  private static RecordRanges of(long[] starts, IntPredicate kept) {
    LongStream.Builder edges = LongStream.builder();
    boolean inside = false;
    for (int i = 0; i < starts.length; i++) {
      if (kept.test(i) != inside) {
        edges.add(starts[i]);
        inside = !inside;
      }
    }
    return new RecordRanges((inside ? edges.add(NO_RECORD) : edges).build().toArray());
  }

  boolean isEmpty() {
    return edges.length == 0;
  }

  /** The start of each range, and the end that it stops before. */
  long[] edges() {
    return edges.clone();
  }

  boolean isAll() {
    return Arrays.equals(edges, ALL.edges);
  }

  /** The first record of the set from this one on; else {@link #NO_RECORD}. */
  long firstFrom(long record) {
    int above = SortedSlots.firstAtLeast(edges, 0, edges.length, record + 1);
    return above % 2 == 1 ? record : above < edges.length ? edges[above] : NO_RECORD;
  }

  boolean holdsAll(long first, long last) {
    int above = SortedSlots.firstAtLeast(edges, 0, edges.length, first + 1);
    return above % 2 == 1 && last < edges[above];
  }

  RecordRanges intersect(RecordRanges other) {
    return combine(other, record -> holds(record) && other.holds(record));
  }

  RecordRanges union(RecordRanges other) {
    return combine(other, record -> holds(record) || other.holds(record));
  }

  boolean holds(long record) {
    return firstFrom(record) == record;
  }

  private RecordRanges combine(RecordRanges other, LongPredicate kept) {
    long[] points =
        LongStream.concat(Arrays.stream(edges), Arrays.stream(other.edges))
            .filter(point -> point != NO_RECORD)
            .map(point -> Math.max(0, point))
            .sorted()
            .distinct()
            .toArray();
    return of(points, index -> kept.test(points[index]));
  }
}
