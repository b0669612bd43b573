package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.rewrite.Comparison.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rewritten scan keeps the table's listing, partitions, schema and options. */
class TablesTest {
  private static final Comparison COMPARE = new Comparison();
  private static final SparkSession SPARK = COMPARE.spark;

  @TempDir static Path folder;

  /** Reading the third day of the table {@code days} fails, so a query that passes pruned it. */
  @BeforeAll
  static void write() throws IOException {
    Shop.register(SPARK, folder);

    Path days = folder.resolve("days");
    Shop.rows(SPARK).write().partitionBy("day").option("path", days.toString()).saveAsTable("days");
    try (Stream<Path> files = Files.list(days.resolve("day=3"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".parquet")).toList()) {
        Files.write(file, new byte[(int) Files.size(file)]);
      }
    }
    SPARK.read().schema(Shop.SCHEMA).parquet(days.toString()).createOrReplaceTempView("folders");
  }

  @Test
  void theThirdDayCannotBeRead() {
    assertThatThrownBy(() -> SPARK.sql("SELECT explode(tags) FROM days").collectAsList())
        .hasMessageContaining("day=3");
  }

  @Test
  void partitionsArePrunedWhilePlanning() {
    for (String table : List.of("days", "folders")) {
      String from = " FROM " + table + " LATERAL VIEW explode(tags) a AS t WHERE ";
      for (String filter : List.of("sqrt(day) < 1.5", "day = 1 AND id = 1 OR day = 2 AND id = 4")) {
        assertThat(COMPARE.same("SELECT DAY, t" + from + filter).assertRewritten().rows())
            .hasSize(4);
      }
      assertThat(COMPARE.same("SELECT count(*)" + from + "day = 9").assertRewritten().rows())
          .containsExactly("[0]");
    }
  }

  @Test
  void partitionsArePrunedByAJoin() {
    String wanted = " JOIN (SELECT day FROM shop WHERE name = 'd') wanted USING (day)";
    for (String exploded :
        List.of(
            "SELECT day, explode(tags) FROM days",
            "SELECT day, count(*) FROM days LATERAL VIEW explode(tags) a GROUP BY day")) {
      Outcome outcome =
          COMPARE.same("SELECT /*+ BROADCAST(wanted) */ * FROM (" + exploded + ")" + wanted);

      assertThat(outcome.rows()).hasSize(1);
      assertThat(outcome.assertRewritten().scans()).isNotEmpty();
    }
  }

  @Test
  void aRewrittenScanStillPrunesAnotherTable() {
    Outcome outcome =
        COMPARE.same(
            """
            SELECT /*+ BROADCAST(wanted) */ id FROM days JOIN
              (SELECT day FROM shop LATERAL VIEW explode(orders.no) a AS no WHERE no = 40) wanted
            USING (day)
            """);

    assertThat(outcome.rows()).containsExactly("[3]", "[4]");
    assertThat(outcome.scans()).isNotEmpty();
  }

  @Test
  void partitionsArePrunedByASubquery() {
    Outcome outcome =
        COMPARE.same("SELECT explode(tags) FROM days WHERE day = (SELECT min(day) FROM shop)");
    assertThat(outcome.assertRewritten().metric("numFiles")).isEqualTo(1);
  }

  @Test
  void theListingIsTheDataFramesOwn() {
    String path = folder.resolve("growing").toString();
    Shop.rows(SPARK).write().parquet(path);
    Dataset<Row> before = SPARK.read().parquet(path);
    Shop.rows(SPARK).write().mode("append").parquet(path);

    assertThat(COMPARE.same(() -> before.selectExpr("explode(tags)")).assertRewritten().rows())
        .hasSize(6);
  }

  @Test
  void mergedAndGivenSchemas() {
    String path = folder.resolve("changed").toString();
    SPARK.sql("SELECT 1 AS id, array(named_struct('a', 1), NULL) AS l").write().parquet(path);
    SPARK
        .sql("SELECT array(named_struct('b', 'x', 'a', 2)) AS l")
        .write()
        .mode("append")
        .parquet(path);
    SPARK.sql("SELECT 3 AS id").write().mode("append").parquet(path);
    for (Dataset<Row> table :
        List.of(
            SPARK.read().option("mergeSchema", true).parquet(path),
            SPARK
                .read()
                .schema("ID BIGINT, L ARRAY<STRUCT<B: STRING, A: BIGINT>>")
                .parquet(path))) {
      table.createOrReplaceTempView("changed");
      COMPARE.same("SELECT id, size(l), inline_outer(l) FROM changed").assertRewritten();
      COMPARE.same("SELECT e.b FROM changed LATERAL VIEW explode(l) x AS e").assertRewritten();
    }
  }

  @Test
  void typesAndOldCalendars() {
    Comparison compare = new Comparison();
    compare.spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "LEGACY");
    compare.spark.conf().set("spark.sql.parquet.int96RebaseModeInWrite", "LEGACY");
    compare.spark.conf().set("spark.sql.datetime.java8API.enabled", true);
    String path = folder.resolve("types").toString();
    compare
        .spark
        .sql(
            """
            SELECT parse_json('1') AS unused, array(named_struct('a.b', DATE '1200-01-01',
              't', TIMESTAMP '1200-01-01 01:02:03', 'n', TIMESTAMP_NTZ '2001-02-03 04:05:06',
              'd', 12345678901234567890.12, 'y', 1Y, 's', 2S)) AS `a list`
            """)
        .write()
        .parquet(path);

    compare
        .same(() -> compare.spark.read().parquet(path).selectExpr("inline(`a list`)"))
        .assertRewritten();
  }

  @Test
  void anOldDateInAnUnknownCalendarFailsAsInSpark() throws IOException {
    Path file = folder.resolve("ancient.parquet");
    var schema = MessageTypeParser.parseMessageType("message m { repeated int32 days (DATE); }");
    try (var writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
      writer.write(new SimpleGroup(schema).append("days", -200_000));
    }
    Comparison compare = new Comparison();

    for (boolean rewrite : List.of(false, true)) {
      compare.spark.conf().set(Settings.REWRITE, rewrite);
      Dataset<Row> days =
          compare.spark.read().option("datetimeRebaseMode", "EXCEPTION").parquet(file.toString());
      assertThatThrownBy(days::collectAsList)
          .isInstanceOfSatisfying(
              SparkThrowable.class,
              error -> assertThat(error.getCondition()).endsWith("READ_ANCIENT_DATETIME"));
    }
  }

  @Test
  void aggregatesThatOverflowOrRound() {
    Comparison compare = new Comparison();
    String path = folder.resolve("large").toString();
    compare
        .spark
        .sql(
            """
            SELECT array_repeat(named_struct('n', 9223372036854775807L - id, 'i', 2147483647,
              'd', CAST(999.99 - id / 3 AS DECIMAL(5, 2))), 3) AS l FROM range(0, 4, 1, 1)
            """)
        .write()
        .parquet(path);
    String from = " FROM (SELECT inline(l) FROM parquet.`" + path + "`)";

    compare
        .same("SELECT try_sum(n), sum(i), avg(i), sum(d), avg(d), try_avg(d)" + from)
        .assertRewritten();
    compare.spark.conf().set("spark.sql.ansi.enabled", false);
    compare.same("SELECT sum(n), avg(d)" + from).assertRewritten();
    compare.same("SELECT sum(i + 1)" + from + " WHERE n + 9 < 0").assertRewritten();
  }

  /**
   * One key repeats enough for the table to grow past its usual bound; the other has it flushed.
   */
  @ParameterizedTest
  @ValueSource(strings = {"string(x % 90000), x % 2", "x"})
  void manyGroups(String keys) {
    String path = folder.resolve("many").toString();
    SPARK
        .range(0, 50_000, 1, 1)
        .selectExpr("transform(sequence(1, 4), i -> abs(xxhash64(id, i))) AS l")
        .write()
        .mode("ignore")
        .parquet(path);
    String groups =
        "SELECT hash(%s) AS k, count(*) AS n, min(x) AS m FROM parquet.`%s` LATERAL VIEW explode(l) AS x GROUP BY %s";

    Outcome outcome =
        COMPARE.same(
            "SELECT count(*), sum(hash(k, n, m)) FROM ("
                + groups.formatted(keys, path, keys)
                + ")");

    assertThat(outcome.scan().plan().aggregation()).isNotNull();
    assertThat(outcome.metric("numOutputRows"))
        .isBetween(70_000L, keys.equals("x") ? 200_000L : 90_000L);
  }

  @Test
  void aWrittenResultKeepsItsComments() {
    SPARK.sql(
        "CREATE TABLE noted (id INT COMMENT 'top', l ARRAY<STRUCT<a: CHAR(3) COMMENT 'inner'>>)"
            + " USING parquet LOCATION '"
            + folder.resolve("noted")
            + "'");
    SPARK.sql("INSERT INTO noted VALUES (1, array(named_struct('a', 'x'), NULL))");
    String sql = "SELECT id, explode(l) AS e FROM noted";
    Outcome outcome = COMPARE.same(sql).assertRewritten();
    String path = folder.resolve("written").toString();
    SPARK.sql(sql).write().parquet(path);

    assertThat(TestSpark.sorted(SPARK.read().parquet(path))).isEqualTo(outcome.rows());
    assertThat(SPARK.read().parquet(path).schema().toDDL()).contains("COMMENT 'top'");
  }
}
