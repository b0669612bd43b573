package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.Condition;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.BloomProbe;
import dev.nestedparquet.scan.internal.Bounds;
import dev.nestedparquet.scan.internal.ChunkIndexes;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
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
        isRuledOut(filters)
            || all(filters, Pruner::byBloomFilter).isEmpty()
            || filters.stream().anyMatch(this::failsEveryEntry);
    return ruledOut ? RecordRanges.NONE : all(filters, Pruner::byPages);
  }

  /** Whether the footer alone shows that no record passes. */
  boolean isRuledOut(List<ScanTerm> filters) {
    return all(filters, Pruner::byStatistics).isEmpty();
  }

  /** The parts of Bloom filters that could rule out the row group. */
  List<ByteRange> bloomFilterRanges(List<ScanTerm> filters) {
    return ranges(
        filters, (test, indexes) -> probe(test, indexes).map(BloomProbe::ranges).orElse(List.of()));
  }

  /** The page indexes that could rule out some records. */
  List<ByteRange> pageIndexRanges(List<ScanTerm> filters) {
    return ranges(
        filters,
        (test, indexes) ->
            indexes.hasSeveralPages()
                    && indexes.chunkBounds().map(bounds -> test.mayFail(bounds, 0)).orElse(true)
                ? indexes.pageIndexRanges()
                : List.of());
  }

  /** The dictionaries that could rule out the row group where its statistics do not. */
  List<ByteRange> dictionaryRanges(List<ScanTerm> filters) {
    return filters.stream()
        .filter(filter -> !isDecidedByStatistics(filter))
        .flatMap(filter -> dictionary(filter).stream())
        .toList();
  }

  private static boolean isDecidedByStatistics(ScanTerm filter) {
    if (!(filter instanceof Call call)) {
      return true;
    }
    return call.operator() == Operator.NOT
        ? isDecidedByStatistics(call.argument(0))
        : call.operator() == Operator.IS_NULL
            || ValueTest.of(call).filter(ValueTest::isDecidedByBounds).isPresent();
  }

  /**
   * Where some evidence lies, for the filters that it could decide: all arms of an OR need some.
   */
  private List<ByteRange> ranges(
      List<ScanTerm> filters, BiFunction<ValueTest, ChunkIndexes, List<ByteRange>> where) {
    List<ByteRange> ranges = new ArrayList<>();
    Evidence atBest = (test, indexes) -> allIf(where.apply(test, indexes).isEmpty());
    Evidence noted =
        (test, indexes) -> {
          ranges.addAll(where.apply(test, indexes));
          return RecordRanges.ALL;
        };
    for (ScanTerm filter : filters) {
      if (records(filter, atBest).isEmpty()) {
        records(filter, noted);
      }
    }
    return ranges;
  }

  private static RecordRanges byStatistics(ValueTest test, ChunkIndexes indexes) {
    return allIf(indexes.chunkBounds().map(bounds -> test.mayPass(bounds, 0)).orElse(true));
  }

  private static RecordRanges byBloomFilter(ValueTest test, ChunkIndexes indexes) {
    return allIf(probe(test, indexes).map(BloomProbe::mayFindAny).orElse(true));
  }

  private static Optional<BloomProbe> probe(ValueTest test, ChunkIndexes indexes) {
    return test.operator() == Operator.EQUAL ? indexes.probe(test.values()) : Optional.empty();
  }

  private static RecordRanges byPages(ValueTest test, ChunkIndexes indexes) {
    Bounds bounds = indexes.pageBounds().orElse(null);
    if (bounds == null
        || IntStream.range(0, bounds.size()).allMatch(page -> test.mayPass(bounds, page))) {
      return RecordRanges.ALL;
    }
    long[] firstRecords = indexes.firstRecords();
    if (firstRecords.length != bounds.size()) {
      return RecordRanges.ALL;
    }
    IntPredicate kept = page -> test.mayPass(bounds, page);
    return indexes.leaf().maxRepetition() == 0
        ? RecordRanges.ofFlatPages(firstRecords, kept)
        : RecordRanges.ofPages(firstRecords, kept);
  }

  /** Where the dictionary lies that has all values which a filter tests, if there is one. */
  private Optional<ByteRange> dictionary(ScanTerm filter) {
    Leaf leaf =
        Condition.testsEntries(filter)
                && filter.columns().iterator().next() instanceof ScanColumn.Value value
            ? file.leaf(value)
            : null;
    return leaf == null ? Optional.empty() : rowGroup.indexes(leaf).fullDictionary();
  }

  private boolean failsEveryEntry(ScanTerm filter) {
    if (dictionary(filter).filter(rowGroup.file()::isAtHand).isEmpty()) {
      return false;
    }
    ScanColumn.Value value = (ScanColumn.Value) filter.columns().iterator().next();
    ColumnPages pages = rowGroup.pages(Objects.requireNonNull(file.leaf(value)));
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
          file.constant(test.column()) != null
              || file.fallback(test.column()) != null
              || file.shreddedVariant(test.column()) != null);
    }
    return leaf.type().equals(test.column().type())
        ? evidence.records(test, rowGroup.indexes(leaf))
        : RecordRanges.ALL;
  }

  private static RecordRanges allIf(boolean possible) {
    return possible ? RecordRanges.ALL : RecordRanges.NONE;
  }
}
