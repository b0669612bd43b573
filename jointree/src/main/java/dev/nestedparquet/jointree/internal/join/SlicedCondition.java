package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.Condition;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import org.jspecify.annotations.Nullable;

/** Tests the rows of a batch, in slices if the strings or lists that it reads are large. */
final class SlicedCondition {
  private final BatchSlicer slices;
  private final Condition condition;
  private final byte[] verdicts;
  private @Nullable DictionaryCondition byIds;

  SlicedCondition(ScanTerm filter, Lanes lanes, ColumnBinder columns, int batchSize) {
    slices = new BatchSlicer(lanes);
    condition = new Condition(filter, columns.over(slices), batchSize);
    verdicts = new byte[batchSize];
    byIds = DictionaryCondition.of(filter, lanes, columns);
  }

  /** For each row, 1 if the condition is true, else 0. */
  byte[] test(int count) {
    if (byIds != null && byIds.test(count, verdicts)) {
      return verdicts;
    }
    byIds = null;
    slices.start(count);
    for (int done = 0; done < count; ) {
      int rows = slices.next();
      if (rows == count) {
        return condition.test(count);
      }
      System.arraycopy(condition.test(rows), 0, verdicts, done, rows);
      done += rows;
    }
    slices.restore();
    return verdicts;
  }
}
