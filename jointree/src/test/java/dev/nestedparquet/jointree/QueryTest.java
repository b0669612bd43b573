package dev.nestedparquet.jointree;

import static dev.nestedparquet.jointree.Term.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the embedded API against DuckDB, over a file that DuckDB wrote and that takes two splits.
 */
class QueryTest {
  @TempDir static Path folder;
  private static Path file;
  private static Query lines;

  @BeforeAll
  static void write() throws SQLException {
    file = folder.resolve("orders.parquet");
    duckDb(
        """
        COPY (
          SELECT i AS id, 'shop' || (i %% 7) AS shop, repeat(md5(i::VARCHAR), 3) AS note, {'day': (i %% 31)::INT} AS placed,
            CASE WHEN i %% 11 > 0 THEN [{
              'sku': (i * 7 + j) %% 90000,
              'count': CASE WHEN (i + j) %% 9 > 0 THEN ((i + j) %% 50)::INT END,
              'price': ((i * 13 + j) %% 99999 / 100)::DECIMAL(12, 2),
              'weight': (i + j) %% 64 / 4.0::DOUBLE
            } FOR j IN range(i %% 4)] END AS lines
          FROM range(90000) t(i)
        ) TO '%s' (COMPRESSION uncompressed, ROW_GROUP_SIZE 40000)
        """
            .formatted(file));
    lines = NestedFiles.open(file).flatten("lines").threads(3);
  }

  private static List<List<Object>> duckDb(String sql) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      String flat =
          "(SELECT * EXCLUDE (lines), unnest(lines, recursive := true) FROM '" + file + "')";
      try (ResultSet result =
          statement.execute(sql.replace("$lines", flat)) ? statement.getResultSet() : null) {
        while (result != null && result.next()) {
          List<Object> row = new ArrayList<>();
          for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            row.add(result.getObject(i));
          }
          rows.add(row);
        }
      }
    }
    return rows;
  }

  private static void assertSameBag(Query query, String sql) throws Exception {
    List<String> expected = Scans.sorted(duckDb(sql));
    assertThat(expected).isNotEmpty();
    assertThat(Scans.sorted(Scans.rows(query))).isEqualTo(expected);
  }

  @Test
  void givesFilteredRowsInFileOrder() throws Exception {
    Query query =
        lines
            .select("id", "note", "placed.day", "lines.count, lines.price")
            .where(column("shop").in("shop1", "shop4").or(column("lines.count").isNull()))
            .where(
                column("lines.price")
                    .atLeast(12.5)
                    .and(column("lines.weight").lessThan(column("placed.day"))));

    assertThat(Scans.rows(query))
        .hasSizeGreaterThan(10_000)
        .isEqualTo(
            duckDb(
                "SELECT id, note, placed.day, count, price FROM $lines"
                    + " WHERE (shop IN ('shop1', 'shop4') OR count IS NULL) AND price >= 12.5 AND weight < placed.day"));
  }

  @Test
  void aggregatesFewGroups() throws Exception {
    assertSameBag(
        lines
            .groupBy("shop")
            .aggregate(
                Aggregate.count(),
                Aggregate.count(column("lines.count")),
                Aggregate.sum(column("lines.price")),
                Aggregate.sum(column("lines.weight").times(2).minus(column("lines.count"))),
                Aggregate.sum(Term.when(column("note").startsWith("a"), column("lines.sku"), 0)),
                Aggregate.avg(column("lines.weight")),
                Aggregate.min(column("note")),
                Aggregate.max(column("lines.price"))),
        """
        SELECT shop, count(*), count(count), sum(price), sum(weight * 2 - count), sum(if(note LIKE 'a%', sku, 0)),
          avg(weight), min(note), max(price)
        FROM $lines GROUP BY ALL
        """);
  }

  @Test
  void computesWithDecimals() throws Exception {
    Term price = column("lines.price");
    assertSameBag(
        lines
            .where(
                price
                    .greaterThan(new BigDecimal("12.345"))
                    .and(price.atLeast(column("placed.day"))))
            .groupBy("shop")
            .aggregate(
                Aggregate.sum(price.times(column("lines.count")).times(new BigDecimal("1.075"))),
                Aggregate.min(price.minus(column("id")).abs()),
                Aggregate.max(price.plus(1).remainder(7)),
                Aggregate.max(price.dividedBy(8)),
                Aggregate.max(price.times(column("lines.weight")))),
        """
        SELECT shop, sum(price * count * 1.075), min(abs(price - id)), max((price + 1) % 7),
          max(price * 0.125)::DECIMAL(16, 6), max(price::DOUBLE * weight)
        FROM $lines WHERE price > 12.345 AND price >= placed.day GROUP BY ALL
        """);
    Term huge = price.times(new BigDecimal("1e36"));
    assertRefused(() -> Scans.rows(lines.aggregate(Aggregate.max(huge))), "decimal(38,2) overflow");
  }

  @Test
  void aDecimalConstantMakesAnIntegerADouble() throws Exception {
    assertSameBag(
        lines.aggregate(Aggregate.max(column("id").times(new BigDecimal("0.5")))),
        "SELECT max(id * 0.5::DOUBLE) FROM $lines");
  }

  @Test
  void aggregatesManyGroupsAndNullKeys() throws Exception {
    assertSameBag(
        lines.groupBy("lines.count", "lines.sku", "shop").aggregate(Aggregate.sum(column("id"))),
        "SELECT count, sku, shop, sum(id) FROM $lines GROUP BY ALL");
  }

  @Test
  void givesEachGroupOfAnAncestorKeyOnce() throws Exception {
    // The file's first records have the keys 0, 1, 2 and so on, as their ids do.
    assertSameBag(
        lines.groupBy("_sk", "lines.weight").aggregate(Aggregate.avg(column("lines.price"))),
        "SELECT id, weight, avg(price)::DECIMAL(16, 6) FROM $lines GROUP BY ALL");
  }

  @Test
  void aggregatesNoRowsToOne() throws Exception {
    assertSameBag(
        lines
            .where(column("id").lessThan(0))
            .aggregate(Aggregate.count(), Aggregate.sum(column("id")), Aggregate.avg(column("id"))),
        "SELECT count(*), sum(id), avg(id) FROM $lines WHERE id < 0");
  }

  @Test
  void anOuterFlatteningHasNullStructs() throws IOException {
    assertThat(
            Scans.rows(
                lines
                    .outer()
                    .keyPrefix("k")
                    .select("id", "placed", "lines.kpos")
                    .where(column("lines").isNull())
                    .limit(3)))
        .hasToString("[[0, {day=0}, null], [4, {day=4}, null], [8, {day=8}, null]]");
  }

  @Test
  void failsOnlyInABranchThatIsTaken() throws IOException {
    Term huge = column("id").plus(Long.MAX_VALUE - 5);
    assertThat(
            Scans.rows(lines.aggregate(Aggregate.max(Term.when(column("id").atMost(5), huge, 0)))))
        .containsExactly(List.of(Long.MAX_VALUE));
    assertRefused(() -> Scans.rows(lines.aggregate(Aggregate.max(huge))), "bigint overflow");
    assertRefused(
        () -> Scans.rows(lines.where(column("id").atMost(5)).aggregate(Aggregate.sum(huge))),
        "bigint overflow in a sum");
    assertRefused(
        () -> Scans.rows(lines.where(column("id").dividedBy(column("lines.count")).atMost(1))),
        "Division by zero");
  }

  @Test
  void aFailedReaderNeverSeemsToEnd() throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = lines.where(column("id").remainder(0).equalTo(1)).read(allocator)) {
      assertRefused(reader::loadNextBatch, "Division by zero");
      assertRefused(reader::loadNextBatch, "Division by zero");
    }
  }

  @Test
  void closingEarlyStopsTheThreads() throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = lines.read(allocator)) {
      assertThat(reader.loadNextBatch()).isTrue();
    }
    assertThat(
            Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .map(StackTraceElement::getClassName))
        .doesNotContain("dev.nestedparquet.jointree.internal.arrow.ParallelReader");
  }

  @Test
  void refusesBadRequestsByName() {
    assertRefused(
        () -> NestedFiles.open(file).node("line"), "Unknown node 'line'. Did you mean 'lines'?");
    assertRefused(
        lines.select("lines.prize")::explain,
        "Unknown column 'lines.prize'. Did you mean 'lines.price'?");
    assertRefused(lines.where(column("shop").lessThan(3))::explain, "shop (string) and 3 (int)");
    assertRefused(lines.where(column("id"))::explain, "must be boolean");
    assertRefused(lines.groupBy("placed")::explain, "'placed' is a struct");
    assertRefused(lines.aggregate(Aggregate.sum(column("shop")))::explain, "Only numbers");
    assertRefused(NestedFiles.open(file).node("lines").outer()::explain, "Only a flattening");
  }

  @Test
  void refusesBadFilesByNameAndCause() throws IOException {
    byte[] whole = Files.readAllBytes(Path.of("src/test/resources/Users.parquet"));
    Map<String, byte[]> causes =
        Map.of(
            "is empty", new byte[0],
            "cut short", Arrays.copyOf(whole, whole.length - 9),
            "not a Parquet file", "id,name\n1,ada\n".getBytes(StandardCharsets.UTF_8));
    for (Map.Entry<String, byte[]> cause : causes.entrySet()) {
      Path mixed = Files.createTempDirectory(folder, "mixed");
      Files.write(mixed.resolve("a.parquet"), whole);
      Path bad = Files.write(mixed.resolve("b.parquet"), cause.getValue());
      assertRefused(() -> NestedFiles.open(bad), bad.toString(), cause.getKey());
      Query posts = NestedFiles.open(mixed).node("posts");
      if (cause.getValue().length == 0) {
        // Beside other files it is passed over, as in Spark: it can hold no rows.
        assertThat(Scans.rows(posts)).hasSize(6);
      } else {
        assertRefused(() -> Scans.rows(posts), bad.toString(), cause.getKey());
      }
    }
    assertRefused(() -> NestedFiles.open(folder.resolve("gone")), "gone", "no such file");
  }

  private static void assertRefused(ThrowingCallable request, String... parts) {
    assertThatThrownBy(request)
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContainingAll(parts);
  }
}
