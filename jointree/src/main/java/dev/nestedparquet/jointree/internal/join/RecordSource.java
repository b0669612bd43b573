package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.KeyKernels;

/** The rows of the root. Their slots are the record numbers, so nothing is read. */
final class RecordSource implements ChainSource {
  private final long records;
  private final long[] slots;
  private long next;
  private long end;

  RecordSource(long records, int batchSize) {
    this.records = records;
    this.slots = new long[batchSize];
    this.end = records;
  }

  @Override
  public long[] slots(Occurrence occurrence) {
    return slots;
  }

  @Override
  public long[] positions(Occurrence occurrence) {
    return new long[slots.length];
  }

  @Override
  public long[] definitions(Occurrence occurrence) {
    return new long[slots.length];
  }

  @Override
  public boolean isSorted(Occurrence occurrence) {
    return true;
  }

  @Override
  public int next() {
    if (next >= end) {
      return END;
    }
    int count = (int) Math.min(slots.length, end - next);
    KeyKernels.fillAscending(slots, next, count);
    next += count;
    return count;
  }

  @Override
  public void retain(int[] rows, int count) {
    KeyKernels.retain(slots, rows, count);
  }

  @Override
  public void skipTo(long record) {
    next = Math.max(next, record);
  }

  @Override
  public Runnable mark() {
    long marked = next;
    return () -> next = marked;
  }

  @Override
  public void countRecords() {}

  @Override
  public long lastRecord() {
    return next - 1;
  }

  @Override
  public void restrictToRecords(Part part) {
    next = part.first(records);
    end = part.end(records);
  }

  @Override
  public void restrictToRows(Part part) {
    restrictToRecords(part);
  }
}
