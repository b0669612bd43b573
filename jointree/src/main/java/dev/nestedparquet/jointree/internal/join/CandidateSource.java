package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;

/**
 * Drops the rows of the records that the page indexes rule out. The filters would drop them too,
 * but would read pages for that, which a scan of a remote file has not fetched.
 */
final class CandidateSource extends ForwardingSource {
  private final RecordRanges ranges;
  private final long[] records;
  private final int[] kept;

  CandidateSource(RowSource input, RecordRanges ranges, int batchSize) {
    super(input);
    this.ranges = ranges;
    this.records = input.slots(Occurrence.ROOT);
    this.kept = new int[batchSize];
  }

  @Override
  public int next() {
    int count = input.next();
    if (count <= 0 || ranges.holdsAll(records[0], records[count - 1])) {
      return count;
    }
    int size = 0;
    for (int i = 0; i < count; i++) {
      kept[size] = i;
      size += ranges.holds(records[i]) ? 1 : 0;
    }
    retain(kept, size);
    return size;
  }
}
