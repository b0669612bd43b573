package dev.nestedparquet.jointree;

import static dev.nestedparquet.jointree.CraftedFile.runs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitPlanner;
import dev.nestedparquet.jointree.internal.split.SplitReader;
import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.Shape.Layout;
import dev.nestedparquet.jointree.testing.Shape.Leaf;
import dev.nestedparquet.jointree.testing.Shape.ListOf;
import dev.nestedparquet.jointree.testing.Shape.Member;
import dev.nestedparquet.jointree.testing.Shape.Struct;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Long strings and huge lists, of which a batch of the usual rows would take 40 MB or more. */
class LargeValuesTest {
  private static final int MOST_BYTES = 20 << 20;
  private static final int RECORDS = 640;
  private static final String LONG = "x".repeat(64 << 10);
  private static final FieldPath TEXTS = FieldPath.of("texts");
  private static final ScanColumn TEXT =
      new ScanColumn.Value(Occurrence.ROOT, FieldPath.of("text"), ScalarType.STRING);
  private static final ScanColumn TEXT_LIST =
      new ScanColumn.ListValue(Occurrence.ROOT, TEXTS, ListTypes.listOf(ScalarType.STRING));

  @TempDir Path folder;

  /** What a scan of one column gave: the sum of its lengths, and the size of its arrays. */
  private record Read(long length, int batches, long mostBytes) {}

  /** The second version writes each value as what it shares with the one before, and the rest. */
  @ParameterizedTest
  @EnumSource(WriterVersion.class)
  void longStringsComeInShortBatches(WriterVersion version) throws IOException {
    Path file =
        write(
            ParquetProperties.builder().withWriterVersion(version).withDictionaryEncoding(false),
            RECORDS,
            i -> record(LONG + (1000 + i), List.of(LONG + (1000 + i))));

    assertBounded(scan(file, Occurrence.ROOT, TEXT), RECORDS * (LONG.length() + 4L));
    assertBounded(scan(file, Occurrence.ROOT, TEXT_LIST), RECORDS);
    assertBoundedInArrow(NestedFiles.open(file).node("").select("text", "texts"), RECORDS);
  }

  @Test
  void longEntriesAreNotCopiedForEachRowWhereADictionaryIsGivenUp() throws IOException {
    Path file =
        write(
            ParquetProperties.builder().withDictionaryPageSize(100_000).withPageRowCountLimit(64),
            RECORDS + 2,
            i -> record(i < RECORDS ? LONG : LONG.replace('x', (char) (i % 2 + 'a')), List.of()));

    assertBounded(scan(file, Occurrence.ROOT, TEXT), (RECORDS + 2L) * LONG.length());
    assertBoundedInArrow(NestedFiles.open(file).node(""), RECORDS + 2);
  }

  @Test
  void aLongParentValueIsSharedInTheScanAndCutInArrow() throws IOException {
    List<String> children = Collections.nCopies(RECORDS, "child");
    Path file = write(ParquetProperties.builder(), 2, i -> record(LONG + i, children));
    Query flat = NestedFiles.open(file).flatten("texts");

    Read parents = scan(file, Occurrence.ROOT.child(TEXTS, JoinKind.INNER, 0), TEXT);
    assertBounded(parents, 2L * RECORDS * (LONG.length() + 1));
    assertThat(parents.batches).isEqualTo(1);
    assertBoundedInArrow(flat, 2 * RECORDS);
    assertBoundedInArrow(flat.groupBy("text", "texts._sk"), 2 * RECORDS);
    assertBoundedInArrow(flat.groupBy("text", "texts._pos"), 2 * RECORDS);
  }

  @Test
  void hugeListsComeInShortBatches() throws IOException {
    Path file = hugeLists(400, 20_000);

    assertBounded(scan(file, Occurrence.ROOT, numbers(0)), 400 * 20_000);
    assertBoundedInArrow(NestedFiles.open(file).node("").select("g"), 400);
  }

  @Test
  void aListBeyondTheBoundIsSharedByItsChildrenInFullBatches() throws IOException {
    int length = 400_000;
    Occurrence children = Occurrence.ROOT.child(FieldPath.of("g"), JoinKind.INNER, 0);

    Read read = scan(hugeLists(2, length), children, numbers(0));

    assertBounded(read, 2L * length * length);
    assertThat(read.batches).isLessThan(2 * length / 2000);
  }

  @Test
  void fieldsThatAreNotReadTakeNoMemory() throws IOException {
    assertBounded(scan(hugeLists(1, 400_000), Occurrence.ROOT, numbers(100)), 400_000);
  }

  private static void assertBounded(Read read, long length) {
    assertThat(read.length).isEqualTo(length);
    assertThat(read.mostBytes).isLessThan(MOST_BYTES);
  }

  /** The allocator refuses to hold more than the bound. */
  private static void assertBoundedInArrow(Query query, int expectedRows) throws IOException {
    int rows = 0;
    try (BufferAllocator allocator = new RootAllocator(MOST_BYTES);
        ArrowReader reader = query.read(allocator)) {
      while (reader.loadNextBatch()) {
        rows += reader.getVectorSchemaRoot().getRowCount();
      }
    }
    assertThat(rows).isEqualTo(expectedRows);
  }

  private static Read scan(Path file, Occurrence rows, ScanColumn column) {
    PinnedFiles files = LocalListing.pin(List.of(file));
    ScanPlan plan =
        new ScanPlan(List.of(rows), List.of(), List.of(column), null, ScanPlan.NO_LIMIT);
    Split split = SplitPlanner.plan(files, Scans.ONE_SPLIT).get(0);
    ScanContext context = ScanContext.of(plan, ScanSettings.DEFAULT, 0, () -> {});
    long length = 0;
    int batches = 0;
    long mostBytes = 0;
    try (BatchReader reader = SplitReader.open(split, context, files.opener(), files.types())) {
      for (int count = reader.next(); count > 0; count = reader.next()) {
        for (int row = 0; row < count; row++) {
          length += Vector.length(reader.column(0).values()[row]);
        }
        batches++;
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        mostBytes = Math.max(mostBytes, arrayBytes(reader.column(0), seen));
      }
    }
    return new Read(length, batches, mostBytes);
  }

  private static long arrayBytes(Vector vector, Set<Object> seen) {
    long bytes = vector.bytes().length + 4L * vector.ids().length;
    bytes += seen.add(vector.values()) ? 8L * vector.capacity() : 0;
    bytes += seen.add(vector.nulls()) ? vector.capacity() : 0;
    if (vector.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        bytes += arrayBytes(vector.field(i), seen);
      }
    }
    return vector.fieldType() instanceof FieldType.Repeated
        ? bytes + arrayBytes(vector.elements(), seen)
        : bytes;
  }

  private static ScanColumn numbers(int unreadFields) {
    List<Field> fields = new ArrayList<>(List.of(new Field("c0", ScalarType.INT)));
    IntStream.range(0, unreadFields).forEach(i -> fields.add(new Field("f" + i, ListTypes.VOID)));
    return new ScanColumn.ListValue(
        Occurrence.ROOT, FieldPath.of("g"), ListTypes.listOf(new FieldType.Struct(fields)));
  }

  private Path hugeLists(int records, int length) throws IOException {
    Path path = folder.resolve("lists.parquet");
    CraftedFile file = new CraftedFile(path).column(7);
    for (int record = 0; record < records; record++) {
      file.idPage(length, runs(1, 0, length - 1, 1), runs(length, 1), runs(length, 0));
    }
    file.finish(records);
    return path;
  }

  private static Map<String, Object> record(String text, List<String> texts) {
    return Map.of("text", text, "texts", texts.stream().map(one -> Map.of("value", one)).toList());
  }

  private Path write(
      ParquetProperties.Builder properties, int records, IntFunction<Map<String, Object>> record)
      throws IOException {
    ListOf texts = new ListOf(Layout.STANDARD, new Member("element", Leaf.STRING, true));
    Path file = folder.resolve("texts.parquet");
    new FileWriter(
            new Struct(
                List.of(new Member("text", Leaf.STRING, true), new Member("texts", texts, true))),
            properties.withMinRowCountForPageSizeCheck(1).withStatisticsEnabled(false).build(),
            CompressionCodecName.SNAPPY,
            FileWriter.Pages.AT_RECORDS)
        .write(file, List.of(IntStream.range(0, records).mapToObj(record).toList()));
    return file;
  }
}
