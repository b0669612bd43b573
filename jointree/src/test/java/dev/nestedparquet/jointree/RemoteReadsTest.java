package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.Shape;
import dev.nestedparquet.jointree.testing.Shape.Layout;
import dev.nestedparquet.jointree.testing.Shape.Leaf;
import dev.nestedparquet.jointree.testing.Shape.ListOf;
import dev.nestedparquet.jointree.testing.Shape.Member;
import dev.nestedparquet.jointree.testing.Shape.Struct;
import dev.nestedparquet.scan.internal.file.ByteRange;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Counts the bytes and round trips of scans of remote files, whose rows are those of local ones.
 */
class RemoteReadsTest {
  private static final int RECORDS = 12_000;
  private static final int ROW_GROUPS = 3;
  private static final int FOOTER_BYTES = 24 << 10;

  private static final Occurrence ORDERS =
      Occurrence.ROOT.child(FieldPath.of("orders"), JoinKind.INNER, 0);
  private static final Occurrence LINES =
      ORDERS.child(FieldPath.of("orders", "lines"), JoinKind.INNER, 0);
  private static final ScanColumn ID = column(Occurrence.ROOT, "id", ScalarType.BIGINT);
  private static final ScanColumn KIND = column(Occurrence.ROOT, "kind", ScalarType.STRING);
  private static final ScanColumn ORDER = column(ORDERS, "number", ScalarType.BIGINT);
  private static final ScanColumn LINE = column(LINES, "value", ScalarType.BIGINT);

  @TempDir static Path folder;
  private static PinnedFiles current;

  /** As older writers leave them, without counts of levels in their indexes. */
  private static PinnedFiles old;

  private final RemoteStorage storage = new RemoteStorage();

  private static ScanColumn column(Occurrence occurrence, String name, ScalarType type) {
    return new ScanColumn.Value(occurrence, occurrence.node().child(name), type);
  }

  private static Member list(String name, Shape element) {
    return new Member(
        name, new ListOf(Layout.STANDARD, new Member("element", element, true)), true);
  }

  /** Record i has the id 2i, and up to three orders with that number, of random lines. */
  @BeforeAll
  static void write() throws IOException {
    Random random = new Random(0);
    List<Map<String, Object>> records = new ArrayList<>();
    for (long id = 0; id < 2 * RECORDS; id += 2) {
      List<Object> orders = new ArrayList<>();
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        List<?> lines =
            random.longs(random.nextInt(6)).mapToObj(value -> Map.of("value", value)).toList();
        orders.add(Map.of("number", id, "lines", lines));
      }
      records.add(Map.of("id", id, "kind", id % 4 == 0 ? "a" : "z", "orders", orders));
    }
    current = write("current", records, ParquetProperties.builder());
    old = write("old", records, ParquetProperties.builder().withSizeStatisticsEnabled(false));
  }

  private static PinnedFiles write(
      String name, List<Map<String, Object>> records, ParquetProperties.Builder properties)
      throws IOException {
    Struct order =
        new Struct(List.of(new Member("number", Leaf.RISING, true), list("lines", Leaf.RISING)));
    Struct shape =
        new Struct(
            List.of(
                new Member("id", Leaf.RISING, true),
                new Member("kind", Leaf.STRING, true),
                list("orders", order)));
    properties
        .withPageRowCountLimit(100)
        .withDictionaryEncoding(false)
        .withDictionaryEncoding("kind", true)
        .withBloomFilterEnabled("id", true)
        .withBloomFilterNDV("id", 100_000);
    int size = RECORDS / ROW_GROUPS;
    Path file = folder.resolve(name + ".parquet");
    new FileWriter(
            shape,
            properties.build(),
            CompressionCodecName.UNCOMPRESSED,
            FileWriter.Pages.AT_RECORDS)
        .write(
            file,
            IntStream.range(0, ROW_GROUPS)
                .mapToObj(i -> records.subList(i * size, (i + 1) * size))
                .toList());
    return LocalListing.pin(List.of(file));
  }

  private static ScanPlan lines(ScanTerm... filters) {
    return new ScanPlan(
        List.of(LINES), List.of(filters), List.of(ID, ORDER, LINE), null, ScanPlan.NO_LIMIT);
  }

  private static ScanTerm compare(ScanTerm column, Operator operator, Object constant) {
    return Coercions.call(operator, List.of(column, Coercions.literal(constant)));
  }

  private static ScanSettings readingAhead(int bytes) {
    return new ScanSettings(2048, true, 1 << 20, bytes);
  }

  private static SplitSizes tasks(int count) {
    return new SplitSizes(count, 1, Long.MAX_VALUE);
  }

  /** The bytes in the file of the columns that {@link #lines} gives. */
  private static long columnBytes(PinnedFiles files) {
    return files.footer(files.firstReadable()).rowGroups().stream()
        .mapToLong(group -> group.length() - group.chunks().get(1).length())
        .sum();
  }

  private List<List<Object>> scan(PinnedFiles files, ScanPlan plan) {
    return scan(files, plan, Scans.ONE_SPLIT, ScanSettings.DEFAULT);
  }

  private List<List<Object>> scan(
      PinnedFiles files, ScanPlan plan, SplitSizes sizes, ScanSettings settings) {
    List<List<Object>> expected =
        Scans.run(files, plan, Scans.ONE_SPLIT, new ScanSettings(2048, false)).rows();
    storage.trips.clear();
    assertThat(Scans.run(storage.serve(files), plan, sizes, settings).rows()).isEqualTo(expected);
    return expected;
  }

  @Test
  void aRowGroupTakesOneRoundTripAndNoByteTwice() {
    scan(current, lines());

    assertThat(storage.trips).hasSize(1 + ROW_GROUPS);
    assertThat(storage.bytes()).isLessThan(columnBytes(current) * 102 / 100 + FOOTER_BYTES);
  }

  @Test
  void aSmallWindowMovesWithTheReaders() {
    int window = 96 << 10;
    scan(current, lines(), Scans.ONE_SPLIT, readingAhead(window));

    assertThat(storage.trips)
        .hasSizeLessThan((int) (4 * columnBytes(current) / window))
        .allSatisfy(
            trip ->
                assertThat(trip.stream().mapToLong(ByteRange::length).sum())
                    .isLessThan(window * 5L / 4));
    assertThat(storage.bytes()).isLessThan(columnBytes(current) * 102 / 100 + FOOTER_BYTES);
  }

  @Test
  void aLookupFetchesOnlyItsPages() {
    for (PinnedFiles files : List.of(current, old)) {
      for (ScanColumn key : List.of(ID, ORDER)) {
        assertThat(
                scan(
                    files,
                    lines(
                        compare(key, Operator.GREATER, 9100L), compare(key, Operator.LESS, 9120L))))
            .isNotEmpty();
        assertThat(storage.trips).as("%s", key).hasSizeLessThanOrEqualTo(5);
        assertThat(storage.bytes()).isLessThan(columnBytes(files) / 20 + FOOTER_BYTES);
      }
    }
  }

  @Test
  void theEvidenceOfAllRowGroupsComesInOneRoundTrip() {
    ScanTerm oddIds =
        Call.test(
            Operator.IN,
            ID,
            Coercions.literal(1001L),
            Coercions.literal(9001L),
            Coercions.literal(17001L));
    for (ScanTerm absent : List.of(oddIds, compare(KIND, Operator.EQUAL, "m"))) {
      assertThat(scan(current, lines(absent))).isEmpty();
      assertThat(storage.trips).as("%s", absent).hasSize(2);
      assertThat(storage.bytes()).isLessThan(columnBytes(current) / 20 + FOOTER_BYTES);
    }
  }

  @Test
  void noIndexIsFetchedForATestThatAllValuesPass() {
    scan(
        current,
        lines(
            compare(ID, Operator.GREATER_OR_EQUAL, 0L),
            Call.not(Call.test(Operator.IS_NULL, KIND))));

    assertThat(storage.trips).hasSize(1 + ROW_GROUPS);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 40})
  void partsOfARowGroupShareFewBytes(int tasks) {
    for (PinnedFiles files : List.of(current, old)) {
      for (int window : List.of(32 << 10, 1 << 20)) {
        scan(files, lines(), tasks(tasks), readingAhead(window));
        assertThat(storage.bytes())
            .as("window of %d", window)
            .isLessThan(columnBytes(files) * 14 / 10 + FOOTER_BYTES);
      }
    }
  }

  @Test
  void scansOfOtherColumnsAgreeOnTheRecordsOfEachSplit() {
    ScanColumn split = new ScanColumn.SplitId();
    ScanColumn key = new ScanColumn.Key(Occurrence.ROOT);
    List<List<List<Object>>> dealt = new ArrayList<>();
    for (ScanColumn column : List.of(KIND, ORDER)) {
      ScanPlan plan =
          new ScanPlan(
              List.of(column.occurrence()),
              List.of(),
              List.of(split, key, column),
              null,
              ScanPlan.NO_LIMIT);
      dealt.add(
          Scans.run(storage.serve(current), plan, tasks(20), ScanSettings.DEFAULT).rows().stream()
              .map(row -> row.subList(0, 2))
              .distinct()
              .toList());
    }

    assertThat(dealt.get(0)).hasSize(RECORDS).isEqualTo(dealt.get(1));
    assertThat(dealt.get(0).stream().map(row -> row.get(0)).distinct())
        .hasSizeGreaterThan(2 * ROW_GROUPS);
  }

  @ParameterizedTest
  @EnumSource
  void aFailedRequestIsMadeAgainOrFailsTheScan(RemoteStorage.Mishap mishap) {
    ScanPlan plan =
        lines(compare(ID, Operator.GREATER, 7000L), compare(ID, Operator.LESS, 10_000L));
    ScanSettings settings = readingAhead(32 << 10);
    List<List<Object>> expected = scan(current, plan, Scans.ONE_SPLIT, settings);
    int trips = storage.trips.size();
    int recovered = 0;
    storage.mishap = mishap;
    for (int trip = 0; trip < trips; trip++) {
      int first = trip;
      for (IntPredicate failing : List.<IntPredicate>of(n -> n == first, n -> n >= first)) {
        storage.trips.clear();
        storage.failing = failing;
        try {
          assertThat(Scans.run(storage.serve(current), plan, Scans.ONE_SPLIT, settings).rows())
              .isEqualTo(expected);
          recovered++;
        } catch (NestedParquetException e) {
          assertThat(e.code()).as("%s", e).isEqualTo(NestedParquetException.Code.IO_FAILURE);
        }
      }
    }
    assertThat(recovered).isBetween(trips - 2, trips + 1);
  }
}
