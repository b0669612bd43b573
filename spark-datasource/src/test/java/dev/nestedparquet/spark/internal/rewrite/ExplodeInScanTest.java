package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.rewrite.Comparison.Outcome;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.FilterExec;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplodeInScanTest {
  private static final String ITEMS =
      " FROM shop LATERAL VIEW explode(orders) a AS o LATERAL VIEW explode(o.items) b AS i";
  private static final Comparison COMPARE = new Comparison();
  private static final SparkSession SPARK = COMPARE.spark;

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Shop.register(SPARK, folder);
  }

  @Test
  void theScanReadsOnlyWhatIsUsedAndFiltersAndAggregates() {
    Outcome outcome =
        COMPARE.same("SELECT name, sum(i.qty)" + ITEMS + " WHERE o.no > 5 GROUP BY name");

    assertThat(outcome.rows()).containsExactly("[a,2]", "[d,5]");
    assertThat(outcome.scan().plan().columns())
        .map(Object::toString)
        .containsExactlyInAnyOrder("name", "orders.no", "orders.items.qty");
    assertThat(outcome.scan().plan().aggregation()).isNotNull();
    assertThat(outcome.has(FilterExec.class)).isFalse();
  }

  @Test
  void existsInAFilterReadsOnlyTheLeafThatItTests() {
    Outcome outcome =
        COMPARE.same(
            "SELECT id FROM shop WHERE exists(orders, o -> exists(o.items, i -> i.qty > 2))");

    assertThat(outcome.rows()).containsExactly("[4]");
    assertThat(outcome.has(FilterExec.class)).isFalse();
    assertThat(outcome.scan().plan().filters().get(0).columns())
        .map(column -> column.fieldType().toString())
        .containsExactly(
            "list<struct<no: void, note: void, items: list<struct<qty: int, sku: void>>>>");
  }

  @Test
  void explainShowsTheJoinTree() {
    assertThat(SPARK.sql("EXPLAIN SELECT i.sku" + ITEMS).first().getString(0))
        .contains("nested-parquet", "JoinTree: orders.items")
        .doesNotContain("Generate");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void nullAndEmptyListsKeepSparksResults(boolean ansi) {
    SPARK.conf().set("spark.sql.ansi.enabled", ansi);
    try {
      COMPARE
          .same(
              """
              SELECT id, size(tags), array_size(tags), cardinality(prices), size(array_compact(tags)),
                array_contains(tags, 2), array_contains(tags, 2L), array_contains(tags, size(prices)),
                map_contains_key(prices, 'x'), exists(tags, x -> x > 1), forall(tags, x -> x > 0),
                size(filter(tags, (x, i) -> x > i)), exists(tags, x -> size(tags) > x)
              FROM shop
              """)
          .assertRewritten();
    } finally {
      SPARK.conf().unset("spark.sql.ansi.enabled");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // A guard stays ahead of what it guards, and an empty list guards too.
        "SELECT 10 / i.qty" + ITEMS + " WHERE i.qty <> 0 AND 10 / i.qty > 1",
        "SELECT explode(f) FROM (SELECT filter(tags, x -> x > 1) AS f FROM shop)"
            + " WHERE size(f) > 0 AND abs(10 / size(f)) > 1",
        "SELECT explode(transform(filter(tags, x -> x <> 0), x -> 10 / x)) FROM shop",
        "SELECT explode(filter(filter(tags, x -> x <> 0), x -> 10 / x > 1)) FROM shop",
        "SELECT id, explode_outer(transform(filter(tags, x -> x > 0), x -> 10 / x)) FROM shop",
        "SELECT id, posexplode_outer(transform(tags, (x, i) -> coalesce(x, i))) FROM shop",
        "SELECT explode(filter(orders.note, x -> upper(x) = 'TRUE')) FROM shop",
        "SELECT forall(tags, x -> x > 1 AND NULL), exists(tags, x -> x > 1 OR NULL) FROM shop",
        "SELECT ID, O.NO FROM shop LATERAL VIEW explode(ORDERS) a AS o",
        "SELECT x, y FROM shop LATERAL VIEW explode(tags) a AS x LATERAL VIEW explode(tags) b AS y",
        "SELECT t.pos, t.col FROM shop, LATERAL posexplode(tags) t",
        "SELECT i, i.qty, count(*)" + ITEMS + " GROUP BY i",
        "SELECT count(DISTINCT o.no), avg(i.qty) FILTER (WHERE size(tags) > 1)" + ITEMS,
        "SELECT name, i.qty, count(*)" + ITEMS + " GROUP BY ROLLUP (name, i.qty)",
        "SELECT i.sku, rank() OVER (PARTITION BY id ORDER BY i.qty)" + ITEMS,
        "SELECT o.no, i.qty" + ITEMS + " ORDER BY i.qty DESC LIMIT 2",
        "SELECT o.no" + ITEMS + " WHERE i.qty IN (SELECT explode(tags) FROM shop)",
        "SELECT count(*), max(i.qty)" + ITEMS + " WHERE id > 100",
        "WITH x AS (SELECT id, explode(tags) AS t FROM shop) SELECT * FROM x JOIN x y ON x.t = y.t",
        "SELECT explode(tags) FROM shop UNION ALL SELECT explode(orders.no) FROM shop",
        "SELECT o.no" + ITEMS + " WHERE NOT CAST(o.note AS BOOLEAN) OR id = 7",
        "SELECT i.qty > 1 AND NULL, count(*)" + ITEMS + " GROUP BY 1"
      })
  void isRewritten(String sql) {
    assertThat(COMPARE.same(sql).assertRewritten().scans()).isNotEmpty();
  }

  @Test
  void aComputedListIsUnnestedAboveTheScan() {
    Outcome outcome =
        COMPARE.same("SELECT id, c" + ITEMS + " LATERAL VIEW explode(split(i.sku, '')) s AS c");

    assertThat(outcome.scan().plan().occurrences())
        .map(Object::toString)
        .containsExactly("orders.items");
    outcome.assertRewritten();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/ x", "% x", "DIV x", "/ decimal(x)", "/ -double(x)"})
  void withAnsiOffADivisorOfZeroGuardsItsDividend(String division) {
    Comparison compare = new Comparison();
    compare.spark.conf().set("spark.sql.ansi.enabled", false);
    compare
        .same(
            "SELECT element_at(array(7, 8), x) %s FROM parquet.`%s` LATERAL VIEW explode(tags) AS x"
                .formatted(division, folder.resolve("shop")))
        .assertRewritten();
  }

  @Test
  void aFunctionInALambdaFailsAsInSparksInterpreter() {
    String sql = "SELECT transform(orders, o -> o.note RLIKE concat('(', o.note)) FROM shop";

    assertThatThrownBy(() -> SPARK.sql(sql).collectAsList())
        .hasMessageContaining("INVALID_PARAMETER_VALUE.PATTERN");
  }

  @Test
  void anErrorOfTheQueryStaysOne() {
    assertThatThrownBy(() -> SPARK.sql("SELECT sum(10 / i.qty)" + ITEMS).collectAsList())
        .hasMessageContaining("DIVIDE_BY_ZERO");
  }

  @Test
  void theSettingIsReadForEachQuery() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().unset(Settings.REWRITE);
    Dataset<Row> shop = spark.read().parquet(folder.resolve("shop").toString());
    assertThat(COMPARE.plan(shop.selectExpr("explode(tags)")).scans()).hasSize(1);

    spark.sql("SET " + Settings.REWRITE + " = maybe");
    assertThatThrownBy(() -> shop.selectExpr("explode(tags)").count())
        .hasMessageContaining("must be true or false, not 'maybe'");

    spark.sql("SET " + Settings.REWRITE + " = FALSE");
    COMPARE.plan(shop.selectExpr("explode(tags)")).assertLeftAlone(Settings.REWRITE + " is false");
  }

  @Test
  void aQueryWithoutACandidateGetsNoDecision() {
    Outcome outcome = COMPARE.same("SELECT id, explode(split(name, '')) FROM shop");

    assertThat(Decisions.of(outcome.frame().queryExecution())).isEmpty();
  }
}
