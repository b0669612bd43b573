package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Kernels;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a record starts in one column. With an offset index it decodes the repetition levels
 * of one page; without, all levels since the last record that it was asked for.
 */
public final class RecordLocator {
  private static final int WINDOW = 1024;

  private final ColumnPages pages;
  private final long records;
  private final ChunkIndexes indexes;
  private final LevelReader levels;
  private final int[] repetitions = new int[WINDOW];
  private long @Nullable [] firstRecords;

  /** The entries that {@link #repetitions} holds, and the records that start before them. */
  private long windowStart;

  private int windowLength;
  private long recordsBefore;

  RecordLocator(ColumnPages pages, long records, ChunkIndexes indexes) {
    this.pages = pages;
    this.records = records;
    this.indexes = indexes;
    this.levels = new LevelReader(pages);
  }

  /** The first slot of a record; for one past the last, the number of slots. */
  long slotOf(long record) {
    if (record >= records) {
      return pages.slots();
    }
    if (pages.leaf().maxRepetition() == 0) {
      return record;
    }
    try {
      startNear(record);
      return search(record);
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  /** Takes note of how many records start before a slot, to search on from there. */
  void note(long slot, long earlierRecords) {
    if (slot > windowStart + windowLength || slot < windowStart) {
      moveTo(slot, earlierRecords);
    }
  }

  /** A record that starts at or before a slot, as near to it as the offset index tells. */
  long recordBefore(long slot) {
    try {
      long[] firsts = firstRecords();
      int page = firsts.length == 0 || slot >= pages.slots() ? 0 : pages.pageOf(slot);
      return page < firsts.length && slotOf(firsts[page]) <= slot ? firsts[page] : 0;
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  /** Whether an offset index tells in which page a record starts. */
  boolean isIndexed() {
    return firstRecords().length > 0;
  }

  /** The record that a slot lies in. */
  long recordOf(long slot) {
    try {
      if (slot < windowStart) {
        moveTo(0, 0);
      }
      long[] firsts = firstRecords();
      int page = pages.pageOf(slot);
      if (page < firsts.length && firsts[page] > recordsBefore) {
        startNear(firsts[page]);
      }
      while (slot >= windowStart + windowLength) {
        int starts = Kernels.BEST.countSlots(repetitions, windowLength, 0);
        moveTo(windowStart + windowLength, recordsBefore + starts);
        readWindow();
      }
      int upToSlot = (int) (slot - windowStart) + 1;
      return recordsBefore + Kernels.BEST.countSlots(repetitions, upToSlot, 0) - 1;
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  private long[] firstRecords() {
    if (firstRecords == null) {
      firstRecords = indexes.firstRecords();
    }
    return firstRecords;
  }

  private void startNear(long record) {
    if (record < recordsBefore) {
      moveTo(0, 0);
    }
    long[] firsts = firstRecords();
    int page = SortedSlots.firstAtLeast(firsts, 0, firsts.length, record + 1) - 1;
    if (page > 0 && firsts[page] > recordsBefore) {
      moveTo(pages.firstSlotOf(page), firsts[page]);
      readWindow();
      if (repetitions[0] != 0) {
        // The format forbids an index over pages that start inside a record. Do without it.
        firstRecords = new long[0];
        moveTo(0, 0);
      }
    }
  }

  private long search(long record) {
    int starts = Kernels.BEST.countSlots(repetitions, windowLength, 0);
    while (recordsBefore + starts <= record) {
      moveTo(windowStart + windowLength, recordsBefore + starts);
      readWindow();
      starts = Kernels.BEST.countSlots(repetitions, windowLength, 0);
    }
    int index = -1;
    for (long seen = recordsBefore; seen <= record; ) {
      seen += repetitions[++index] == 0 ? 1 : 0;
    }
    return windowStart + index;
  }

  private void moveTo(long slot, long earlierRecords) {
    windowStart = slot;
    windowLength = 0;
    recordsBefore = earlierRecords;
  }

  private void readWindow() {
    if (windowStart >= pages.slots()) {
      throw new CorruptDataException(
          "its levels do not give the row group's " + records + " records");
    }
    windowLength = levels.open(windowStart, WINDOW);
    levels.readRepetitions(windowStart, repetitions, windowLength);
  }
}
