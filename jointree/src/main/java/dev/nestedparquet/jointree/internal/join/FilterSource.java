package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.ScanTerm;

/** Keeps the rows that meet a condition. Only rows that got this far have its columns read. */
final class FilterSource extends ForwardingSource {
  private final SlicedCondition condition;
  private final int[] kept;

  FilterSource(RowSource input, ScanTerm filter, ColumnBinder columns, int batchSize) {
    super(input);
    this.condition = new SlicedCondition(filter, input, columns, batchSize);
    this.kept = new int[batchSize];
  }

  @Override
  public int next() {
    int count = input.next();
    if (count <= 0) {
      return count;
    }
    int size = Selections.select(condition.test(count), count, kept);
    if (size < count) {
      retain(kept, size);
    }
    return size;
  }
}
