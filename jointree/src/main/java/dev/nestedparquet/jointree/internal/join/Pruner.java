package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.Condition;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.Bounds;
import dev.nestedparquet.scan.internal.ChunkIndexes;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the records of a row group that may pass the filters, from statistics, bloom filters,
 * dictionaries and page indexes. A joined row lies within one record, so what one column rules out
 * is ruled out for all nodes. Only tests that a null fails are used, since null counts lie.
 */
final class Pruner {
  private final RowGroupReader rowGroup;
  private final FileBinding file;

  /** Looks at one test of one column. */
  private interface Evidence {
    RecordRanges records(ValueTest test, ChunkIndexes indexes);
  }

  Pruner(RowGroupReader rowGroup, FileBinding file) {
    this.rowGroup = rowGroup;
    this.file = file;
  }

  /** Tries the evidence in the order of its cost, until some rules out everything. */
  RecordRanges candidates(List<ScanTerm> filters) {
    boolean ruledOut =
        all(filters, Pruner::byStatistics).isEmpty()
            || all(filters, Pruner::byBloomFilter).isEmpty()
            || filters.stream().anyMatch(this::failsEveryEntry);
    return ruledOut ? RecordRanges.NONE : all(filters, Pruner::byPages);
  }

  private static RecordRanges byStatistics(ValueTest test, ChunkIndexes indexes) {
    return allIf(indexes.chunkBounds().map(bounds -> test.mayPass(bounds, 0)).orElse(true));
  }

  private static RecordRanges byBloomFilter(ValueTest test, ChunkIndexes indexes) {
    return allIf(test.operator() != Operator.EQUAL || indexes.mayHoldAny(test.values()));
  }

  private static RecordRanges byPages(ValueTest test, ChunkIndexes indexes) {
    Bounds bounds = indexes.pageBounds().orElse(null);
    if (bounds == null
        || IntStream.range(0, bounds.size()).allMatch(page -> test.mayPass(bounds, page))) {
      return RecordRanges.ALL;
    }
    long[] firstRecords = indexes.firstRecords();
    return firstRecords.length == bounds.size()
        ? RecordRanges.ofPages(firstRecords, page -> test.mayPass(bounds, page))
        : RecordRanges.ALL;
  }

  private boolean failsEveryEntry(ScanTerm filter) {
    if (!Condition.testsEntries(filter)
        || !(filter.columns().iterator().next() instanceof ScanColumn.Value value)) {
      return false;
    }
    Leaf leaf = file.leaf(value);
    if (leaf == null || !rowGroup.info().chunk(leaf).isAllDictionary()) {
      return false;
    }
    ColumnPages pages = rowGroup.pages(leaf);
    try {
      byte[] verdicts = Condition.testEntries(filter, pages.dictionary(value.type()));
      return IntStream.range(0, verdicts.length).allMatch(entry -> verdicts[entry] == 0);
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  private RecordRanges all(List<ScanTerm> conditions, Evidence evidence) {
    RecordRanges ranges = RecordRanges.ALL;
    for (ScanTerm condition : conditions) {
      ranges = ranges.isEmpty() ? ranges : ranges.intersect(records(condition, evidence));
    }
    return ranges;
  }

  private RecordRanges records(ScanTerm condition, Evidence evidence) {
    if (!(condition instanceof Call call)) {
      return RecordRanges.ALL;
    }
    if (call.operator() == Operator.AND) {
      return all(call.arguments(), evidence);
    }
    if (call.operator() == Operator.OR) {
      return records(call.argument(0), evidence).union(records(call.argument(1), evidence));
    }
    return ValueTest.of(call).map(test -> records(test, evidence)).orElse(RecordRanges.ALL);
  }

  private RecordRanges records(ValueTest test, Evidence evidence) {
    Leaf leaf = file.leaf(test.column());
    if (leaf == null) {
      return allIf(
          file.constant(test.column()) != null || file.shreddedVariant(test.column()) != null);
    }
    return leaf.type().equals(test.column().type())
        ? evidence.records(test, rowGroup.indexes(leaf))
        : RecordRanges.ALL;
  }

  private static RecordRanges allIf(boolean possible) {
    return possible ? RecordRanges.ALL : RecordRanges.NONE;
  }
}
