package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.Shape;
import dev.nestedparquet.jointree.testing.Shape.Layout;
import dev.nestedparquet.jointree.testing.Shape.Leaf;
import dev.nestedparquet.jointree.testing.Shape.ListOf;
import dev.nestedparquet.jointree.testing.Shape.Member;
import dev.nestedparquet.jointree.testing.Shape.Struct;
import dev.nestedparquet.scan.internal.page.ScanMetrics.Counter;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts the pages and row groups that selective scans read. */
class SkippingTest {
  private static final int RECORDS = 20_000;
  private static final int PAGES = 100;
  private static final ScanSettings SETTINGS = new ScanSettings(256, true);

  private static final Occurrence ORDERS =
      Occurrence.ROOT.child(FieldPath.of("orders"), JoinKind.INNER, 0);
  private static final Occurrence LINES =
      ORDERS.child(FieldPath.of("orders", "lines"), JoinKind.INNER, 0);
  private static final Occurrence TAGS =
      Occurrence.ROOT.child(FieldPath.of("tags"), JoinKind.INNER, 0);
  private static final ScanColumn ID = bigint(Occurrence.ROOT, "id");
  private static final ScanColumn ORDER = bigint(ORDERS, "number");
  private static final ScanColumn LINE = bigint(LINES, "value");
  private static final ScanColumn TAG =
      new ScanColumn.Value(TAGS, FieldPath.of("tags", "value"), ScalarType.STRING);

  @TempDir static Path folder;
  private static PinnedFiles files;

  private static ScanColumn bigint(Occurrence occurrence, String name) {
    return new ScanColumn.Value(occurrence, occurrence.node().child(name), ScalarType.BIGINT);
  }

  private static Member list(String name, Shape element) {
    return new Member(
        name, new ListOf(Layout.STANDARD, new Member("element", element, true)), true);
  }

  /** Record i has the id 2i, two orders with that number of two lines each, and a tag. */
  @BeforeAll
  static void write() throws IOException {
    Struct order =
        new Struct(List.of(new Member("number", Leaf.RISING, true), list("lines", Leaf.RISING)));
    Struct shape =
        new Struct(
            List.of(
                new Member("id", Leaf.RISING, true),
                list("orders", order),
                list("tags", Leaf.STRING)));
    List<Map<String, Object>> records = new ArrayList<>();
    for (long id = 0; id < 2 * RECORDS; id += 2) {
      Object one = Map.of("number", id, "lines", Collections.nCopies(2, Map.of("value", id)));
      records.add(
          Map.of(
              "id",
              id,
              "orders",
              List.of(one, one),
              "tags",
              List.of(Map.of("value", id % 4 == 0 ? "a" : "z"))));
    }
    ParquetProperties properties =
        ParquetProperties.builder()
            .withPageRowCountLimit(RECORDS / PAGES)
            .withBloomFilterEnabled("id", true)
            .build();
    Path file = folder.resolve("sorted.parquet");
    new FileWriter(shape, properties, CompressionCodecName.SNAPPY, FileWriter.Pages.AT_RECORDS)
        .write(
            file, List.of(records.subList(0, RECORDS / 2), records.subList(RECORDS / 2, RECORDS)));
    files = LocalListing.pin(List.of(file));
  }

  /** Twenty records in a row, which statistics can find. */
  private static ScanTerm between(ScanTerm column) {
    return Call.test(
        Operator.AND,
        compare(Operator.GREATER_OR_EQUAL, column, 9000L),
        compare(Operator.LESS, column, 9040L));
  }

  /** The same records, by a test that statistics cannot see through. */
  private static ScanTerm opaque(ScanColumn column) {
    return between(Call.cast(column, ScalarType.DOUBLE).orElseThrow());
  }

  private static ScanTerm compare(Operator operator, ScanTerm column, Object constant) {
    return Coercions.call(operator, List.of(column, Coercions.literal(constant)));
  }

  private static Scans.Result scan(
      List<Occurrence> occurrences, ScanTerm filter, ScanTerm... outputs) {
    ScanPlan plan =
        new ScanPlan(occurrences, List.of(filter), List.of(outputs), null, ScanPlan.NO_LIMIT);
    Scans.Result skipping = Scans.run(files, plan, Scans.ONE_SPLIT, SETTINGS);
    assertThat(skipping.rows())
        .isEqualTo(Scans.run(files, plan, Scans.ONE_SPLIT, new ScanSettings(256, false)).rows());
    return skipping;
  }

  private static void assertReads(Scans.Result result, int rows, int mostPages) {
    assertThat(result.rows()).hasSize(rows);
    assertThat(result.metrics().value(Counter.PAGES_READ)).isBetween(1L, (long) mostPages);
  }

  @Test
  void aClusteredFilterOnTheParentReadsUnderATenthOfThePages() {
    Scans.Result result = scan(List.of(LINES), between(ID), LINE);

    assertReads(result, 80, PAGES / 10);
    assertThat(result.metrics().value(Counter.ROW_GROUPS_SKIPPED)).isEqualTo(1);
    assertThat(
            result.metrics().value(Counter.PAGES_READ)
                + result.metrics().value(Counter.PAGES_SKIPPED))
        .isEqualTo(2 * PAGES);
  }

  @Test
  void keysStayTheSameAndCostAtMostOneColumn() {
    assertReads(
        scan(
            List.of(LINES),
            between(ID),
            ORDER,
            LINE,
            new ScanColumn.Key(ORDERS),
            new ScanColumn.Key(LINES)),
        80,
        PAGES / 10);
    assertReads(scan(List.of(LINES), between(ID), LINE, new ScanColumn.Key(ORDERS)), 80, PAGES / 2);
  }

  @Test
  void statisticsOfAChildSkipItsAncestorsAndCousins() {
    assertReads(scan(List.of(TAGS, LINES), between(LINE), ID, ORDER, TAG), 80, PAGES / 5);
  }

  @Test
  void aFilterSkipsSidewaysWithoutStatistics() {
    // Only the filter's own column is read whole.
    assertReads(scan(List.of(LINES), opaque(ID), LINE), 80, PAGES + PAGES / 10);
    assertReads(scan(List.of(LINES), opaque(ORDER), ID, LINE), 80, PAGES + PAGES / 10);
    assertReads(scan(List.of(LINES), opaque(LINE), ID, ORDER), 80, PAGES + PAGES / 10);
    assertReads(scan(List.of(LINES, TAGS), opaque(LINE), TAG), 80, PAGES + PAGES / 10);
    assertReads(scan(List.of(TAGS, LINES), opaque(LINE), TAG), 80, PAGES + PAGES / 10);
  }

  @Test
  void aListIsBuiltOnlyForTheRowsThatPass() {
    FieldType.Repeated lines = ListTypes.listOf(ScalarType.BIGINT);
    ScanColumn ofRecord =
        new ScanColumn.ListValue(Occurrence.ROOT, ORDERS.node(), orders(ScalarType.BIGINT, lines));
    ScanColumn ofOrder = new ScanColumn.ListValue(ORDERS, LINES.node(), lines);

    assertReads(scan(List.of(Occurrence.ROOT), opaque(ID), ofRecord), 20, PAGES + PAGES / 10);
    assertReads(scan(List.of(ORDERS), opaque(ORDER), ofOrder), 40, PAGES + PAGES / 10);
  }

  @Test
  void aListTakesItsLevelsFromAColumnThatIsWanted() {
    for (FieldType lines : List.of(ListTypes.listOf(ScalarType.BIGINT), ListTypes.VOID)) {
      ScanColumn pruned =
          new ScanColumn.ListValue(Occurrence.ROOT, ORDERS.node(), orders(ListTypes.VOID, lines));
      assertReads(scan(List.of(Occurrence.ROOT), Constant.TRUE, pruned), RECORDS, PAGES);
    }
  }

  private static FieldType.Repeated orders(FieldType number, FieldType lines) {
    return ListTypes.listOf(
        new FieldType.Struct(List.of(new Field("number", number), new Field("lines", lines))));
  }

  @Test
  void aRecordsIndexCountsTheRowGroupsThatAreSkipped() {
    Scans.Result result =
        scan(
            List.of(ORDERS),
            compare(Operator.EQUAL, ID, 30_000L),
            new ScanColumn.RecordIndex(),
            new ScanColumn.Stored(FieldPath.of("tags")),
            new ScanColumn.Stored(FieldPath.of("added")));

    assertThat(result.rows()).hasToString("[[15000, true, false], [15000, true, false]]");
    assertThat(result.metrics().value(Counter.ROW_GROUPS_SKIPPED)).isEqualTo(1);
  }

  @Test
  void bloomFiltersAndDictionariesRuleOutValuesWithinTheBounds() {
    for (ScanTerm absent :
        List.of(compare(Operator.EQUAL, ID, 9001L), compare(Operator.EQUAL, TAG, "m"))) {
      Scans.Result result = scan(List.of(TAGS), absent, ID);
      assertThat(result.rows()).isEmpty();
      assertThat(result.metrics().value(Counter.ROW_GROUPS_SKIPPED)).as("%s", absent).isEqualTo(2);
    }
  }

  @Test
  void aLimitStopsEarly() {
    ScanPlan plan = new ScanPlan(List.of(LINES), List.of(), List.of(ID, LINE), null, 5);
    assertReads(Scans.run(files, plan, Scans.ONE_SPLIT, SETTINGS), 5, 2);
  }

  @Test
  void aColumnThatIsNotAskedForIsNotRead() {
    assertReads(
        scan(
            List.of(LINES),
            Constant.TRUE,
            new ScanColumn.Key(Occurrence.ROOT),
            new ScanColumn.Key(ORDERS)),
        4 * RECORDS,
        PAGES);
  }
}
