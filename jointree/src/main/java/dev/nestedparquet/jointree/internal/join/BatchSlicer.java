package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Bounds a batch in bytes, by going through its rows in slices. The columns of strings and lists
 * are read first, and each may stop early. The rows that all of them have are the slice, and only
 * for those is anything else read or computed.
 *
 * <p>An ordinary batch is one slice, and nothing is copied. A later slice is moved to the front of
 * the lanes, where the readers look for it.
 */
final class BatchSlicer implements Lanes {
  private final Lanes input;
  private final List<PartialStep> reads = new ArrayList<>();

  /** For each lane that is in use, where its rows are kept while a later slice is in front. */
  private final IdentityHashMap<long[], long[]> copies = new IdentityHashMap<>();

  private int rows;
  private int next;
  private boolean moved;

  BatchSlicer(Lanes input) {
    this.input = input;
  }

  /** Adds the read of a column whose values have no fixed size. */
  void readFirst(PartialStep read) {
    reads.add(read);
  }

  /** Starts on the batch that the lanes now hold. */
  void start(int count) {
    rows = count;
    next = 0;
    moved = false;
  }

  boolean hasNext() {
    return next < rows;
  }

  /** Moves to the next slice, reads its strings and lists, and returns its rows. */
  int next() {
    int count = rows - next;
    if (next > 0) {
      if (!moved) {
        copies.replaceAll((lane, unused) -> lane.clone());
        moved = true;
      }
      moveToFront(next);
    }
    int shortest = 0;
    for (int i = 0; i < reads.size(); i++) {
      int read = reads.get(i).run(count);
      shortest = read < count ? i : shortest;
      count = read;
    }
    if (shortest > 0) {
      // It is likely to stop early again, and the columns before it have read rows in vain.
      Collections.swap(reads, 0, shortest);
    }
    next += count;
    return count;
  }

  /** Puts the whole batch back into the lanes. */
  void restore() {
    if (moved) {
      moveToFront(0);
    }
  }

  private void moveToFront(int from) {
    copies.forEach((lane, copy) -> System.arraycopy(copy, from, lane, 0, rows - from));
  }

  @Override
  public long[] slots(Occurrence occurrence) {
    return use(input.slots(occurrence));
  }

  @Override
  public long[] positions(Occurrence occurrence) {
    return use(input.positions(occurrence));
  }

  @Override
  public long[] definitions(Occurrence occurrence) {
    return use(input.definitions(occurrence));
  }

  @Override
  public boolean isSorted(Occurrence occurrence) {
    return input.isSorted(occurrence);
  }

  private long[] use(long[] lane) {
    copies.putIfAbsent(lane, lane);
    return lane;
  }
}
