package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.RandomFiles;
import dev.nestedparquet.jointree.testing.Shape.Layout;
import dev.nestedparquet.jointree.testing.Shape.Leaf;
import dev.nestedparquet.jointree.testing.Shape.ListOf;
import dev.nestedparquet.jointree.testing.Shape.Member;
import dev.nestedparquet.jointree.testing.Shape.Struct;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.validate.ValidateVectorBufferVisitor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Lists and maps as values of the embedded API. */
class ArrowListsTest {
  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void givesTheListsThatWereWritten(int seed) throws IOException {
    RandomFiles written = RandomFiles.write(new Random(seed), folder, FileWriter.Pages.ANYWHERE);
    NestedFiles files = NestedFiles.open(folder);
    long first = seed % 2 == 0 ? 0 : 10;

    for (Field field : files.root().fields()) {
      if (field.type() instanceof FieldType.Repeated) {
        Query query = files.node("").select(field.name()).where(Term.column("id").atLeast(first));
        assertThat(column(query.limit(90)))
            .as("%s", field)
            .isEqualTo(
                written.records().stream()
                    .filter(record -> (Long) record.get("id") >= first)
                    .map(record -> NestedLoops.readAs(field.type(), record.get(field.name())))
                    .limit(90)
                    .toList());
      }
    }
  }

  @Test
  void aListComesOnlyIfItIsNamed() throws Exception {
    NestedFiles files =
        duckDb(
            "SELECT 1 AS id, [1, NULL] AS xs, {n: 2, tags: ['t']} AS s, {ys: [3]} AS bare,"
                + " [{k: 4, zs: [5]}, {k: 6, zs: NULL}] AS items");

    assertThat(Scans.rows(files.node(""))).hasToString("[[1, {n=2}, 0]]");
    assertThat(Scans.rows(files.node("").select("s", "xs", "s.tags", "bare.ys")))
        .hasToString("[[{n=2}, [1,null], [\"t\"], [3]]]");
    assertThat(Scans.rows(files.node("items").select("k", "zs")))
        .hasToString("[[4, [5]], [6, null]]");
    assertThat(Scans.rows(files.flatten("items").select("xs", "items.zs", "items")))
        .hasToString(
            "[[[1,null], [5], {k=4, _sk=0, _pos=0}], [[1,null], null, {k=6, _sk=1, _pos=1}]]");
    assertThatThrownBy(files.node("").select("item")::explain)
        .hasMessageContaining("Did you mean 'items'?");
    assertThatThrownBy(files.node("").select("items.zs")::explain)
        .hasMessageContaining("Unknown column 'items.zs'");
  }

  @Test
  void aKeyGoesBeforeAListOfItsName() throws Exception {
    assertThat(Scans.rows(duckDb("SELECT 1 AS id, [7] AS _sk").node("").select("_sk")))
        .hasToString("[[0]]");
  }

  @Test
  void aMapIsAnArrowMap() throws Exception {
    Query query = duckDb("SELECT MAP {'a': [1.5], 'b': NULL} AS m").node("").select("m");

    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = query.read(allocator)) {
      assertThat(reader.getVectorSchemaRoot().getSchema())
          .hasToString(
              "Schema<m: Map(false)<entries: Struct<key: Utf8 not null,"
                  + " value: List<element: Decimal(2, 1, 128)>> not null>>");
    }
    assertThat(column(query)).hasToString("[[{key=a, value=[1.5]}, {key=b, value=null}]]");
  }

  @Test
  void aMapWithoutValuesHasNullOnes() throws IOException {
    Query query = map(Map.of("key", "a"), new Member("key", Leaf.STRING, false));

    assertThat(column(query)).hasToString("[[{key=a, value=null}]]");
  }

  @Test
  void refusesANullKey() throws IOException {
    Query query =
        map(
            Map.of("value", 1),
            new Member("key", Leaf.STRING, true),
            new Member("value", Leaf.INT, true));

    assertThatThrownBy(() -> column(query))
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContainingAll("'m'", "null key");
  }

  private NestedFiles duckDb(String select) throws Exception {
    Path file = folder.resolve("file.parquet");
    DuckDbFilesTest.run("COPY (%s) TO '%s'".formatted(select, file));
    return NestedFiles.open(file);
  }

  private Query map(Map<String, Object> entry, Member... members) throws IOException {
    Path file = folder.resolve("map.parquet");
    ListOf map = new ListOf(Layout.MAP, new Member("entry", new Struct(List.of(members)), false));
    new FileWriter(
            new Struct(List.of(new Member("m", map, true))),
            ParquetProperties.builder().build(),
            CompressionCodecName.UNCOMPRESSED,
            FileWriter.Pages.AT_RECORDS)
        .write(file, List.of(List.of(Map.of("m", List.of(entry)))));
    return NestedFiles.open(file).node("").select("m");
  }

  /** The values of a query's only column, from batches whose buffers Arrow finds valid. */
  private static List<Object> column(Query query) throws IOException {
    List<Object> values = new ArrayList<>();
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = query.read(allocator)) {
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      while (reader.loadNextBatch()) {
        root.getVector(0).accept(new ValidateVectorBufferVisitor(), null);
        for (int row = 0; row < root.getRowCount(); row++) {
          values.add(value(root.getVector(0), row));
        }
      }
    }
    return values;
  }

  private static Object value(FieldVector vector, int index) {
    if (vector.isNull(index)) {
      return null;
    }
    if (vector instanceof ListVector list) {
      return IntStream.range(list.getElementStartIndex(index), list.getElementEndIndex(index))
          .mapToObj(element -> value(list.getDataVector(), element))
          .toList();
    }
    if (vector instanceof StructVector) {
      Map<String, Object> fields = new LinkedHashMap<>();
      vector.getChildrenFromFields().forEach(at -> fields.put(at.getName(), value(at, index)));
      return fields;
    }
    Object value = vector.getObject(index);
    return vector instanceof VarCharVector ? value.toString() : value;
  }
}
