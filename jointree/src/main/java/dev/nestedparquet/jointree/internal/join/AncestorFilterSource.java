package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.KeyKernels;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Keeps the rows whose ancestor meets a condition on its own columns. Each ancestor row is tested
 * once, and not once for each of its descendants.
 */
final class AncestorFilterSource extends ForwardingSource {
  /** Searching for one ancestor's rows costs about as much as looking at this many. */
  private static final int ROWS_PER_SEARCH = 32;

  private final long[] ancestors;
  private final long[] range;
  private final SlicedCondition condition;
  private final byte[] rowVerdicts;
  private final int[] kept;

  AncestorFilterSource(
      RowSource input, Occurrence ancestor, ScanTerm filter, ColumnBinder columns, int batchSize) {
    super(input);
    // A record source is just a lane of slots, and the condition asks for no other.
    Lanes ranged = new RecordSource(0, batchSize);
    this.ancestors = input.slots(ancestor);
    this.range = ranged.slots(ancestor);
    this.condition = new SlicedCondition(filter, ranged, columns, batchSize);
    this.rowVerdicts = new byte[batchSize];
    this.kept = new int[batchSize];
  }

  /** The occurrence whose slots alone give all columns of a filter, if it cannot fail. */
  static Optional<Occurrence> soleOwner(ScanTerm filter) {
    Set<ScanColumn> columns = filter.columns();
    boolean bySlot =
        columns.stream()
            .allMatch(
                c ->
                    c instanceof ScanColumn.Value
                        || c instanceof ScanColumn.ListValue
                        || c instanceof ScanColumn.FieldPresent);
    List<Occurrence> owners = columns.stream().map(ScanColumn::occurrence).distinct().toList();
    return bySlot && owners.size() == 1 && !filter.canFail()
        ? Optional.of(owners.get(0))
        : Optional.empty();
  }

  @Override
  public int next() {
    int count = input.next();
    if (count <= 0) {
      return count;
    }
    long first = ancestors[0];
    int span = (int) (ancestors[count - 1] - first) + 1;
    KeyKernels.fillAscending(range, first, span);
    int size = select(condition.test(span), span, count);
    if (size < count) {
      retain(kept, size);
    }
    return size;
  }

  private int select(byte[] verdicts, int span, int count) {
    if (Selections.count(verdicts, span) < count / ROWS_PER_SEARCH) {
      return Selections.selectRuns(verdicts, ancestors, count, kept);
    }
    Selections.inherit(verdicts, ancestors, count, rowVerdicts);
    return Selections.select(rowVerdicts, count, kept);
  }
}
