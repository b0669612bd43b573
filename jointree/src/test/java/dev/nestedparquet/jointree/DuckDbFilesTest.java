package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that DuckDB writes, against what DuckDB reads from them. */
class DuckDbFilesTest {
  /** A value made of the number j, and the value as DuckDB must show it to look like Arrow's. */
  private record Column(String name, String value, String shown) {
    Column(String name, String value) {
      this(name, value, "%s");
    }
  }

  private static final List<Column> COLUMNS =
      List.of(
          new Column("flag", "j % 3 = 0"),
          new Column("i8", "(j % 256 - 128)::TINYINT"),
          new Column("i16", "(j % 65536 - 32768)::SMALLINT"),
          new Column("rising", "j::INT"),
          new Column("wrapping32", "((hash(j) % 4294967296)::BIGINT - 2147483648)::INT"),
          new Column("wrapping64", "(hash(j)::HUGEINT - 9223372036854775808)::BIGINT"),
          new Column("u8", "(j % 256)::UTINYINT"),
          new Column("u16", "(65535 - j % 65536)::USMALLINT"),
          new Column("u32", "(4294967295 - j)::UINTEGER"),
          new Column("u64", "hash(j)"),
          new Column("f32", "(j / 7)::FLOAT"),
          new Column("f64", "j / 7"),
          new Column("d4", "((j % 999 - 500) / 10)::DECIMAL(4, 1)"),
          new Column("d18", "(j * -1234.5)::DECIMAL(18, 3)"),
          new Column("d38", "hash(j)::DECIMAL(38, 10) - 9223372036854775808::DECIMAL(38, 10)"),
          new Column("words", "repeat('ü', j % 5) || j"),
          new Column("few", "'v' || j % 4"),
          new Column("mood", "(['sad', 'glad'][j % 2 + 1])::ENUM('sad', 'glad')", "%s::VARCHAR"),
          new Column("id", "md5(j::VARCHAR)::UUID"),
          new Column("born", "DATE '1500-01-01' + (j * 9)::INT", "%s - DATE '1970-01-01'"),
          new Column("clock", "TIME '00:00:00' + to_microseconds(j * 1001)", "epoch_ns(%s)"),
          new Column("instant", "to_timestamp(j * 977 - 1000000)", "epoch_us(%s)"),
          new Column("micros", "make_timestamp(j * 1000001)"),
          new Column("millis", "make_timestamp(j * 1001000)::TIMESTAMP_MS", "%s::TIMESTAMP"),
          new Column("nanos", "make_timestamp_ns(j * 1000001000)", "%s::TIMESTAMP"));

  @TempDir Path folder;

  static Stream<Arguments> formats() {
    return Stream.of("uncompressed", "snappy", "gzip", "zstd", "lz4_raw", "brotli")
        .flatMap(codec -> Stream.of(Arguments.of(codec, "v1"), Arguments.of(codec, "v2")));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void readsEveryTypeInsideListsOfLists(String codec, String version) throws Exception {
    Path file = folder.resolve("types.parquet");
    String element =
        COLUMNS.stream()
            .map(c -> "%s: CASE WHEN j %% 11 > 0 THEN %s END".formatted(c.name, c.value))
            .collect(Collectors.joining(", ", "{", "}"));
    run(
        "COPY (SELECT i, [[%s FOR j IN range(i * 4, i * 4 + i %% 4)], NULL, []] AS a FROM range(2500) t(i)) TO '%s' (COMPRESSION %s, PARQUET_VERSION %s, ROW_GROUP_SIZE 2048)"
            .formatted(element, file, codec, version));
    String shown =
        COLUMNS.stream()
            .map(c -> c.shown.formatted("e." + c.name))
            .collect(Collectors.joining(", "));
    List<List<Object>> expected =
        run(
            "SELECT i, %s FROM (SELECT i, unnest(flatten(a)) AS e FROM '%s')"
                .formatted(shown, file));

    String[] names =
        Stream.concat(Stream.of("i"), COLUMNS.stream().map(c -> "a.value." + c.name))
            .toArray(String[]::new);
    List<List<Object>> actual = Scans.rows(NestedFiles.open(file).flatten("a.value").select(names));

    assertThat(expected).hasSize(3750);
    assertThat(Scans.sorted(actual)).isEqualTo(Scans.sorted(expected));
    assertThat(Scans.sorted(elementsOfWholeLists(file))).isEqualTo(Scans.sorted(expected));
  }

  private static List<List<Object>> elementsOfWholeLists(Path file) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    for (List<Object> record : Scans.rows(NestedFiles.open(file).node("").select("i", "a"))) {
      for (Object element : (List<?>) ((List<?>) record.get(1)).get(0)) {
        List<Object> row = new ArrayList<>(record.subList(0, 1));
        COLUMNS.forEach(column -> row.add(((Map<?, ?>) element).get(column.name)));
        rows.add(row);
      }
    }
    return rows;
  }

  @Test
  void readsAPageThatExpandsAThousandfold() throws Exception {
    Path file = folder.resolve("long.parquet");
    run("COPY (SELECT repeat('x', 20000000) AS s) TO '%s' (COMPRESSION zstd)".formatted(file));

    assertThat(
            Scans.rows(NestedFiles.open(file).node("").select("s"))
                .get(0)
                .get(0)
                .toString()
                .length())
        .isEqualTo(20_000_000);
  }

  @Test
  void partitionFoldersBecomeColumns() throws Exception {
    Path table = folder.resolve("my 100% таблица");
    run(
        ("COPY (SELECT i, [i, -i] AS xs, i %% 2 AS n, DATE '2024-02-28' + (i %% 2)::INT AS d,"
                + " ['a b', '50%%', 'x=東京/z', NULL][i %% 4 + 1] AS s FROM range(8) t(i)) TO '%s' (FORMAT parquet, PARTITION_BY (n, d, s))")
            .formatted(table));
    List<List<Object>> expected =
        run(
            "SELECT unnest(xs), n, d - DATE '1970-01-01', s FROM '%s/**/*.parquet'"
                .formatted(table));
    Files.writeString(table.resolve("_SUCCESS"), "");
    Files.writeString(table.resolve(".part.crc"), "not Parquet");
    Files.writeString(table.resolve("left-by-a-failed-job.parquet"), "");

    NestedFiles files = NestedFiles.open(table);

    assertThat(files.root().columns()).hasToString("[i: bigint, n: int, d: date, s: string]");
    assertThat(Scans.sorted(Scans.rows(files.flatten("xs").select("xs.value", "n", "d", "s"))))
        .hasSize(16)
        .isEqualTo(Scans.sorted(expected));
  }

  @Test
  void aFilterOnPartitionsOpensNoOtherFile() throws Exception {
    run(
        "COPY (SELECT i, i %% 2 AS n FROM range(4) t(i)) TO '%s' (FORMAT parquet, PARTITION_BY (n))"
            .formatted(folder.resolve("t")));
    Files.createDirectories(folder.resolve("t/n=2"));
    Files.writeString(folder.resolve("t/n=2/broken.parquet"), "not Parquet");

    Query odd =
        NestedFiles.open(folder.resolve("t"))
            .node("")
            .where(Term.column("n").equalTo(1))
            .select("i");

    assertThat(Scans.rows(odd)).containsExactly(List.of(1L), List.of(3L));
  }

  @Test
  void mergesSchemasThatChanged() throws Exception {
    write("1", "1::INT AS id, [{a: 1::INT, gone: 'g'}] AS xs");
    write("2", "2::BIGINT AS ID, [{added: 2.5::DOUBLE, a: 5000000000}, NULL] AS xs, ['t'] AS tags");
    write("3", "3::SMALLINT AS id");
    NestedFiles files = NestedFiles.openMerged(folder);

    assertThat(files.root().fields())
        .hasToString(
            "[id: bigint, xs: list<struct<a: bigint, gone: string, added: double>>, tags: list<string>]");
    assertThat(Scans.rows(files.flatten("xs").select("id", "xs.a", "xs.gone", "xs.added")))
        .hasToString("[[1, 1, g, null], [2, 5000000000, null, 2.5], [2, null, null, null]]");
    assertThat(Scans.rows(files.node("xs").select("added"))).hasToString("[[null], [2.5], [null]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "[{a: 'one'}] | xs.a",
        "[{a: {b: 1}}] | xs.a",
        "[1] | xs",
        "{a: 1} | xs",
        "1 | xs",
        "MAP {1: 1} | xs"
      })
  void aConflictNamesBothFilesAndTheField(String other, String field) throws Exception {
    write("first", "[{a: 1}] AS xs");
    write("second", other + " AS xs");

    assertThatThrownBy(() -> NestedFiles.openMerged(folder))
        .hasMessageContainingAll("first.parquet", "second.parquet", "'" + field + "'");
    assertThatThrownBy(() -> Scans.rows(NestedFiles.open(folder).node("xs")))
        .hasMessageContainingAll("first.parquet", "second.parquet", "'" + field + "'");
  }

  private void write(String name, String columns) throws SQLException {
    run("COPY (SELECT %s) TO '%s'".formatted(columns, folder.resolve(name + ".parquet")));
  }

  static List<List<Object>> run(String sql) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckdb.createStatement()) {
      statement.execute("SET autoinstall_known_extensions = false");
      if (statement.execute(sql)) {
        ResultSet result = statement.getResultSet();
        while (result.next()) {
          List<Object> row = new ArrayList<>();
          for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            Object value = result.getObject(i);
            if (value instanceof Blob blob) {
              value = blob.getBytes(1, (int) blob.length());
            }
            row.add(
                value instanceof java.sql.Timestamp
                    ? result.getObject(i, LocalDateTime.class)
                    : value);
          }
          rows.add(row);
        }
      }
    }
    return rows;
  }
}
