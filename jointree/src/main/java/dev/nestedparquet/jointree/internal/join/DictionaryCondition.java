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

  /** Whether a filter cannot fail and has one column, which by the footer has only ids. */
  static boolean suits(ScanTerm filter, ColumnBinder columns) {
    return Condition.testsEntries(filter)
        && filter.columns().iterator().next() instanceof ScanColumn.Value column
        && columns.hasOnlyIds(column);
  }

  /** Null unless the filter {@link #suits}, and the slots of its column never fall. */
  static @Nullable DictionaryCondition of(ScanTerm filter, Lanes lanes, ColumnBinder columns) {
    if (!suits(filter, columns)) {
      return null;
    }
    ScanColumn.Value column = (ScanColumn.Value) filter.columns().iterator().next();
    return lanes.isSorted(column.occurrence())
        ? new DictionaryCondition(filter, columns.reader(column), lanes.slots(column.occurrence()))
        : null;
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
