package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import java.util.function.LongPredicate;

/** Drops the rows of deleted records. It lies below every filter that can fail. */
final class LiveRecordSource extends ForwardingSource {
  private final long[] records;
  private final LongPredicate deleted;
  private final int[] kept;

  /** Takes a test of a record's index in the row group. */
  LiveRecordSource(RowSource input, LongPredicate deleted, int batchSize) {
    super(input);
    this.records = input.slots(Occurrence.ROOT);
    this.deleted = deleted;
    this.kept = new int[batchSize];
  }

  @Override
  public int next() {
    int count = input.next();
    if (count <= 0) {
      return count;
    }
    int size = 0;
    long tested = -1;
    int live = 0;
    for (int i = 0; i < count; i++) {
      if (records[i] != tested) {
        tested = records[i];
        live = deleted.test(tested) ? 0 : 1;
      }
      kept[size] = i;
      size += live;
    }
    if (size < count) {
      retain(kept, size);
    }
    return size;
  }
}
