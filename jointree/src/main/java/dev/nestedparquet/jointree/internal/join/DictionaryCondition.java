package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.Condition;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.ColumnReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import org.jspecify.annotations.Nullable;

/** Tests rows by the dictionary ids of the only column that a filter reads, and reads no value. */
final class DictionaryCondition {
  private final ScanTerm filter;
  private final ColumnReader reader;
  private final long[] slots;
  private byte @Nullable [] entryVerdicts;

  private DictionaryCondition(ScanTerm filter, ColumnReader reader, long[] slots) {
    this.filter = filter;
    this.reader = reader;
    this.slots = slots;
  }

  /** Null unless the filter has one column, of which the footer says that it has only ids. */
  static @Nullable DictionaryCondition of(ScanTerm filter, Lanes lanes, ColumnBinder columns) {
    if (Condition.testsEntries(filter)
        && filter.columns().iterator().next() instanceof ScanColumn.Value column
        && lanes.isSorted(column.occurrence())) {
      ColumnReader reader = columns.dictionaryReader(column);
      if (reader != null) {
        return new DictionaryCondition(filter, reader, lanes.slots(column.occurrence()));
      }
    }
    return null;
  }

  /** Gives 1 for each row that passes, else 0. Returns false if a page has no ids after all. */
  boolean test(int count, byte[] verdicts) {
    return reader.lookUp(slots, count, this::verdictsOf, verdicts);
  }

  private byte[] verdictsOf(Vector dictionary) {
    if (entryVerdicts == null) {
      entryVerdicts = Condition.testEntries(filter, dictionary);
    }
    return entryVerdicts;
  }
}
