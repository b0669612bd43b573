package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.Settings;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.ExplainMode;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries whose answers differ among the releases of Spark. These tests run on each release. */
class ReleasesTest {
  /** The old file has none of the fields called {@code added}. */
  private static final String SCHEMA =
      """
      id int, numbers array<double>, s struct<a: int, added: int, t: struct<b: int, added: int>>,
      items array<struct<a: int, added: int, parts: array<struct<b: int, added: int>>>>,
      m map<string, struct<a: int, added: int>>""";

  @TempDir static Path folder;

  private final Comparison compare = new Comparison();
  private final SparkSession spark = compare.spark;

  @BeforeAll
  static void write() {
    String rows =
        """
        SELECT int(id), array(id / 2, NULL, 1e30D) AS numbers,
          if(id = 0, NULL, named_struct('a', 1, 't', named_struct('b', 2 %1$s) %1$s)) AS s,
          slice(array(named_struct('a', 3, 'parts', array(named_struct('b', 4 %1$s)) %1$s), NULL), 1, int(id)) AS items,
          map('k', named_struct('a', 5 %1$s)) AS m
        FROM range(0, 3, 1, 1)""";
    TestSpark.session().sql(rows.formatted("")).write().parquet(path("old"));
    TestSpark.session().sql(rows.formatted(", 'added', 9")).write().parquet(path("new"));
  }

  private static String path(String name) {
    return folder.resolve(name).toString();
  }

  private void view(String... files) {
    spark.read().schema(SCHEMA).parquet(files).createOrReplaceTempView("t");
  }

  /** Only 4.1 and later have the setting. The others behave as if it were true. */
  @ParameterizedTest
  @CsvSource({"false, true", "true, true", "true, false"})
  void aStructOrListOfWhichAFileHasNoWantedField(boolean asNull, boolean prunesFields) {
    spark.conf().set("spark.sql.legacy.parquet.returnNullStructIfAllFieldsMissing", asNull);
    spark.conf().set("spark.sql.optimizer.nestedSchemaPruning.enabled", prunesFields);
    view(path("old"), path("new"));
    for (String query :
        List.of(
            "SELECT id, i.added FROM t LATERAL VIEW explode(items) AS i",
            "SELECT id, i.added, i.a FROM t LATERAL VIEW OUTER explode(items) AS i",
            "SELECT count(*), count(x) FROM t LATERAL VIEW explode(items.added) AS x",
            "SELECT items.added, size(items.added), m['k'].added FROM t",
            "SELECT i.a, p.added FROM t LATERAL VIEW explode(items) AS i LATERAL VIEW explode(i.parts) AS p",
            "SELECT s.added, s.t.added, n FROM t LATERAL VIEW explode(numbers) AS n WHERE s IS NOT NULL")) {
      compare.same(query).assertTaken();
    }
    spark
        .read()
        .schema(
            """
            s struct<t: struct<added: int>>, m map<string, struct<added: int>>,
            items array<struct<a: int, parts: array<struct<added: int>>>>""")
        .parquet(path("old"), path("new"))
        .createOrReplaceTempView("t");
    compare.same("SELECT * FROM t").assertTaken();
    compare.same("SELECT s IS NULL, size(items) FROM t WHERE s.t IS NULL").assertTaken();
  }

  /** From 4.3 on, it is an error in ANSI mode. */
  @ParameterizedTest
  @CsvSource({"floor, true", "ceil, true", "floor, false"})
  void aWholeNumberThatNoLongHolds(String function, boolean ansi) {
    spark.conf().set("spark.sql.ansi.enabled", ansi);
    view(path("old"));
    String query = "SELECT " + function + "(n) FROM t LATERAL VIEW explode(numbers) AS n";

    compare.same(query + " WHERE n < 5").assertRewritten();
    if (ansi && TestSpark.isAtLeast("4.3")) {
      for (boolean rewrite : List.of(false, true)) {
        spark.conf().set(Settings.REWRITE, rewrite);
        assertThat(catchThrowable(() -> spark.sql(query).collectAsList()))
            .hasMessageContaining("OVERFLOW");
      }
    } else {
      compare.same(query).assertRewritten();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"collect_list", "collect_set"})
  void aCollectionThatKeepsItsNulls(String function) {
    assumeTrue(TestSpark.isAtLeast("4.2"));
    view(path("old"));
    compare
        .same(
            "SELECT id, sort_array(%s(i.a) RESPECT NULLS) FROM t LATERAL VIEW explode(items) AS i GROUP BY id"
                .formatted(function))
        .assertTaken();
  }

  @Test
  void aPlanCanBeShownInEveryMode() {
    view(path("old"));
    Dataset<Row> rows = compare.same("SELECT id, explode(items) FROM t").frame();
    for (String mode : List.of("extended", "codegen", "cost", "formatted")) {
      assertThat(rows.queryExecution().explainString(ExplainMode.fromString(mode))).isNotEmpty();
    }
    assertThat(rows.queryExecution().explainString(ExplainMode.fromString("formatted")))
        .contains("Scan nested-parquet", "BatchToRows");
  }

  @Test
  void aSmallQueryThatSparkRunsInOneTask() {
    assumeTrue(TestSpark.isAtLeast("4.3"));
    spark.conf().set("spark.sql.optimizer.singleTaskExecution.enabled", true);
    view(path("old"));
    compare.same("SELECT n, count(*) FROM t LATERAL VIEW explode(numbers) AS n GROUP BY n");
    compare.same("SELECT id, count(items) FROM t GROUP BY id").assertLeftAlone("single task");
  }
}
