package dev.nestedparquet.spark;

import static dev.nestedparquet.spark.TestSpark.sorted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Partitions, options and changing schemas, against Spark's own reader. */
class FoldersTest {
  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;

  @Test
  void partitionFoldersBecomeRootColumns() {
    String table = path("my 100% таблица");
    spark
        .sql(
            "SELECT id, array(id, -id) AS xs, int(id % 2) AS n, date_add(DATE '2024-02-28', int(id % 2)) AS d,"
                + " array('a b', '50%', 'x=東京/z', NULL)[id % 4] AS s FROM range(0, 8, 1, 1)")
        .write()
        .partitionBy("n", "d", "s")
        .parquet(table);
    Dataset<Row> theirs = spark.read().parquet(table).selectExpr("explode(xs) AS x", "n", "d", "s");
    Dataset<Row> flat =
        ours().option("flatten", "xs").load(table).selectExpr("xs.value AS x", "n", "d", "s");

    assertThat(flat.schema().catalogString()).isEqualTo(theirs.schema().catalogString());
    for (String filter :
        List.of(
            "true", "s = '50%'", "s IS NULL", "n = 1 OR x > 3", "day(d) = 29 AND x < 0", "n = 7")) {
      assertThat(sorted(flat.where(filter))).as(filter).isEqualTo(sorted(theirs.where(filter)));
    }
    assertThat(sorted(flat.groupBy("s").sum("n")))
        .hasSize(4)
        .isEqualTo(sorted(theirs.groupBy("s").sum("n")));
    assertThat(flat.where("n = 7").count()).isZero();
  }

  @Test
  void filtersPruneFilesAndLeaveKeysAlone() throws IOException {
    write("t/n=1", "1 AS id");
    write("t/n=2", "2 AS id");
    Files.createDirectories(folder.resolve("t/n=3"));
    Files.writeString(folder.resolve("t/n=3/broken.parquet"), "not Parquet");
    Dataset<Row> root = ours().load(path("t"));
    List<String> unpruned = sorted(ours().option("ignoreCorruptFiles", "true").load(path("t")));

    assertThat(sorted(root.where("n = 2"))).containsExactly(unpruned.get(1));
    assertThat(sorted(root.where("hex(n) = '2'"))).containsExactly(unpruned.get(1));
    assertThatThrownBy(root::collectAsList)
        .hasStackTraceContaining("broken.parquet: it is not a Parquet file");
  }

  @Test
  void aNodesColumnIsNotThePartitionColumnOfItsName() {
    write("t/n=1", "array(named_struct('n', 2)) AS xs");
    write("t/n=2", "array(named_struct('n', 1)) AS xs");

    assertThat(
            sorted(ours().option("node", "xs").load(path("t")).where("hex(n) = '2'").select("n")))
        .containsExactly("[2]");
  }

  @Test
  void followsSparksListingOptions() {
    write("t/n=1", "1 AS id, 9 AS n");
    write("t/n=2", "2 AS id, 9 AS n");

    assertThat(sorted(ours().option("basePath", path("t")).load(path("t/n=2")).select("id", "n")))
        .containsExactly("[2,2]");
    assertThat(
            sorted(ours().option("recursiveFileLookup", "true").load(path("t")).select("id", "n")))
        .containsExactly("[1,9]", "[2,9]");
    assertThat(
            sorted(
                ours().schema("id bigint, n string").load(path("t")).selectExpr("id", "typeof(n)")))
        .containsExactly("[1,string]", "[2,string]");
    assertThat(ours().schema("id int").option("pathGlobFilter", "*.none").load(path("t")).count())
        .isZero();
  }

  @Test
  void passesOverMissingFilesOnlyWhenAskedTo() throws IOException {
    write("t/n=1", "1 AS id");
    write("t/n=2", "2 AS id");
    Dataset<Row> strict = ours().option("ignoreCorruptFiles", "true").load(path("t"));
    Dataset<Row> lenient = ours().option("ignoreMissingFiles", "true").load(path("t"));
    Files.move(folder.resolve("t/n=2"), folder.resolve("gone"));

    assertThat(sorted(lenient.select("id"))).containsExactly("[1]");
    assertThatThrownBy(strict::collectAsList).hasStackTraceContaining("n=2");
  }

  @Test
  void takesAFileThatFailsHadoopsChecksumForACorruptOne() throws IOException {
    write("t/n=1", "1 AS id");
    write("t/n=2", "2 AS id");
    try (Stream<Path> files = Files.list(folder.resolve("t/n=2"))) {
      Path file =
          files.filter(name -> name.toString().endsWith(".parquet")).findAny().orElseThrow();
      Files.write(file, new byte[(int) Files.size(file)]);
    }

    assertThat(sorted(ours().option("ignoreCorruptFiles", "true").load(path("t")).select("id")))
        .containsExactly("[1]");
  }

  @Test
  void doesNotTakeAChangedFileForACorruptOne() throws IOException {
    write("t", "1 AS id");
    Dataset<Row> rows = ours().option("ignoreCorruptFiles", "true").load(path("t"));
    try (Stream<Path> files = Files.list(folder.resolve("t"))) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.fromMillis(1_000));
      }
    }

    assertThatThrownBy(rows::collectAsList).hasStackTraceContaining("changed since it was listed");
  }

  @Test
  void takesTheSchemaFromTheFirstFileThatIsNotCorrupt() throws IOException {
    write("t", "1 AS id");
    Files.writeString(folder.resolve("t/a.parquet"), "not Parquet");

    assertThat(sorted(ours().option("ignoreCorruptFiles", "true").load(path("t")).select("id")))
        .containsExactly("[1]");
  }

  @Test
  void readsSchemasThatChangedOverTime() {
    write("t/v=1", "1 AS id");
    write("t/v=2", "2 AS id, array(named_struct('a', 1, 'gone', 'g')) AS xs");
    spark.conf().set("spark.sql.parquet.writeLegacyFormat", "true");
    write("t/v=3", "3 AS ID, array(named_struct('added', 2.5, 'a', 5), NULL) AS XS");
    String schema = "id bigint, xs array<struct<a: double, gone: string, added: decimal(30, 4)>>";

    for (Function<DataFrameReader, DataFrameReader> how :
        List.<Function<DataFrameReader, DataFrameReader>>of(
            reader -> reader.option("mergeSchema", "true"), reader -> reader.schema(schema))) {
      Dataset<Row> theirs =
          how.apply(spark.read()).parquet(path("t")).selectExpr("id", "inline(xs)");
      Dataset<Row> flat =
          how.apply(ours())
              .option("flatten", "xs")
              .load(path("t"))
              .select("id", "xs.a", "xs.gone", "xs.added");
      assertThat(flat.schema().catalogString()).isEqualTo(theirs.schema().catalogString());
      assertThat(sorted(flat)).hasSize(3).isEqualTo(sorted(theirs));
      assertThat(sorted(flat.select("gone"))).containsExactly("[g]", "[null]", "[null]");
    }
    spark.conf().set("spark.sql.caseSensitive", "true");
    assertThat(sorted(ours().schema(schema).load(path("t")).select("id")))
        .containsExactly("[1]", "[2]", "[null]");
  }

  @Test
  void aConflictNamesBothFilesAndTheField() {
    write("t/v=1", "array(named_struct('a', 1)) AS xs");
    write("t/v=2", "array(named_struct('a', 'one')) AS xs");

    assertThatThrownBy(() -> ours().option("mergeSchema", "true").load(path("t")))
        .hasMessageContainingAll("v=1", "v=2", "'xs.a'");
  }

  @Test
  void oddFieldNamesStayNames() {
    write("t", "1 AS `a.b`, array(named_struct('*', 2, 'x`); --', 3, '名 前', 4)) AS `l, m`");
    String query =
        "SELECT `a.b`, %1$s.`名 前`, sum(%1$s.`x``); --`) FROM %2$s WHERE %1$s.`*` = 2 GROUP BY 1, 2";
    ours().option("flatten", "`l, m`").load(path("t")).createOrReplaceTempView("flat");
    spark.conf().set("spark.nestedParquet.rewrite.enabled", "true");
    Dataset<Row> rewritten =
        spark.sql(
            query.formatted("e", "parquet.`" + path("t") + "` LATERAL VIEW explode(`l, m`) AS e"));

    assertThat(sorted(spark.sql(query.formatted("`l, m`", "flat")))).containsExactly("[1,4,3]");
    assertThat(sorted(spark.sql(query.formatted("`l, m`", "nested('" + path("t") + "')"))))
        .containsExactly("[1,4,3]");
    assertThat(sorted(rewritten)).containsExactly("[1,4,3]");
    assertThat(rewritten.queryExecution().executedPlan().toString())
        .contains("Scan nested-parquet");
  }

  @Test
  void aCatalogTableKeepsItsRelation() {
    write("t", "array(4, 5) AS xs");
    spark.sql(
        "CREATE TABLE kept USING `nested-parquet` OPTIONS (path '%s', node 'xs')"
            .formatted(path("t")));
    try {
      assertThat(sorted(spark.table("kept").select("value", "_pos")))
          .containsExactly("[4,0]", "[5,1]");
    } finally {
      spark.sql("DROP TABLE kept");
    }
  }

  private DataFrameReader ours() {
    return spark.read().format("nested-parquet");
  }

  private void write(String name, String columns) {
    spark.sql("SELECT " + columns).write().parquet(path(name));
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }
}
