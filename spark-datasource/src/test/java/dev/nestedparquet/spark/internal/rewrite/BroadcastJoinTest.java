package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nestedparquet.spark.internal.exec.BatchExec;
import dev.nestedparquet.spark.internal.exec.BatchUnnestExec;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.execution.joins.BaseJoinExec;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Broadcast joins as lookups, in the scan and above it. */
class BroadcastJoinTest {
  private static final String LINES = "(SELECT id, shop, customer, i.*" + Sales.ITEMS + ") s";
  private static final Comparison SHARED = new Comparison();

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Sales.register(SHARED.spark, folder);
    // Each column but the last three is a key: dense, sparse, text or floating, and unique or not.
    Sales.register(
        SHARED.spark,
        folder,
        "small",
        """
    SELECT nullif(int(id), 5) AS dense, int(id * 37) AS sparse, concat('p', id) AS text, int(id % 30) AS many,
      concat('p', nullif(id % 20, 1)) AS texts, element_at(array(-0D, double('NaN'), 2D), int(1 + id % 3)) AS real,
      concat('b', nullif(id % 4, 0)) AS brand, CAST(id / 2 AS DECIMAL(25, 2)) AS cost,
      array(named_struct('n', id, 'm', map('k', id))) AS parts
    FROM range(0, 90, 1, 1)
    """);
  }

  static Stream<Arguments> joins() {
    return Stream.of("INNER", "LEFT", "SEMI", "ANTI")
        .flatMap(
            kind ->
                Stream.of(
                        "shop = dense",
                        "product = sparse",
                        "name = text",
                        "shop = many",
                        "name <=> texts",
                        "shop = many AND name = texts",
                        "weight = real",
                        "shop + 1 = dense * 2",
                        "shop = dense AND price > cost")
                    .map(on -> Arguments.of(kind, on)));
  }

  @ParameterizedTest
  @MethodSource("joins")
  void givesSparksRowsInSparksOrder(String kind, String on) {
    String sql =
        "SELECT /*+ BROADCAST(small) */ * FROM %s %s JOIN small ON %s WHERE id %% 7 = 0"
            .formatted(LINES, kind, on);
    assertOurs(
        SHARED.same(
            () ->
                SHARED
                    .spark
                    .sql(sql)
                    .withColumn("place", functions.monotonically_increasing_id())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT /*+ BROADCAST(small) */ * FROM small RIGHT JOIN " + LINES + " ON name = texts",
        "SELECT /*+ BROADCAST(small) */ id, brand FROM "
            + LINES
            + " JOIN small ON shop = many AND price / cost > 1 AND cost > 0",
        "SELECT /*+ BROADCAST(small) */ id, 7 / (shop - 8) FROM "
            + LINES
            + " JOIN small ON shop = sparse",
        "SELECT /*+ BROADCAST(small) */ id, p.m FROM (SELECT * FROM "
            + LINES
            + " JOIN small ON shop = dense) LATERAL VIEW explode(parts) AS p",
        "SELECT id FROM "
            + LINES
            + " WHERE id < 9 OR EXISTS (SELECT 1 FROM small WHERE texts = name)",
        "SELECT /*+ BROADCAST(a, b) */ a.brand, b.brand, sum(price) FROM "
            + LINES
            + " JOIN small a ON shop = a.many LEFT JOIN small b ON a.sparse = b.dense GROUP BY 1, 2",
        "SELECT /*+ BROADCAST(small) */ id, brand FROM "
            + LINES
            + " JOIN small ON shop + (SELECT max(many) FROM small) = dense",
      })
  void isOurs(String sql) {
    assertOurs(SHARED.same(sql));
  }

  @Test
  void explodeJoinAndAggregateAreOneScan() {
    Comparison.Outcome outcome =
        SHARED.same(
            "SELECT /*+ BROADCAST(small) */ brand, sum(price * cost) FROM "
                + LINES
                + " JOIN small ON product = dense GROUP BY 1");
    assertOurs(outcome);
    assertThat(outcome.operators())
        .filteredOn(BatchExec.class::isInstance)
        .filteredOn(plan -> plan.children().isEmpty())
        .anyMatch(scan -> scan.simpleString(100).matches(".*lookup.*PushedAggregates.*"));
  }

  @Test
  void aParentWithoutAMatchHasItsChildrenDropped() {
    String sql =
        "SELECT i.name, brand FROM (SELECT /*+ BROADCAST(small) */ * FROM sales JOIN small ON id = dense) LATERAL VIEW explode(items) AS i";
    Comparison.Outcome outcome = SHARED.same(sql);
    assertOurs(outcome);
    assertThat(outcome.operators()).noneMatch(BatchUnnestExec.class::isInstance);
    assertThat(outcome.metric("numOutputRows")).isEqualTo(outcome.rows().size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT /*+ BROADCAST(small) */ id, brand FROM "
            + LINES
            + " LEFT JOIN small ON shop = many AND price > cost",
        "SELECT id FROM "
            + LINES
            + " WHERE product NOT IN (SELECT many FROM small WHERE dense > 3)",
        "SELECT /*+ BROADCAST(small) */ id, brand FROM "
            + LINES
            + " JOIN small ON name COLLATE UTF8_LCASE = upper(text)",
        "SELECT /*+ BROADCAST(small) */ id, brand FROM "
            + LINES
            + " LEFT JOIN small ON nullif(product, product) = many AND int(name) = dense",
      })
  void staysWithSpark(String sql) {
    assertThat(SHARED.same(sql).operators()).anyMatch(BaseJoinExec.class::isInstance);
  }

  @Test
  void aScalarSubqueryFailsAtASecondMatch() {
    assumeTrue(SHARED.spark.version().compareTo("4") > 0, "Spark 3 refuses such a subquery");
    String sql = "SELECT id, (SELECT brand FROM small WHERE %s = shop) FROM " + LINES;
    assertOurs(SHARED.same(sql.formatted("sparse")));
    assertThatThrownBy(() -> SHARED.spark.sql(sql.formatted("many")).collectAsList())
        .hasMessageContaining("SCALAR_SUBQUERY_TOO_MANY_ROWS");
  }

  private static void assertOurs(Comparison.Outcome outcome) {
    assertThat(outcome.rows()).isNotEmpty();
    assertThat(outcome.operators())
        .as(() -> outcome.frame().queryExecution().executedPlan().toString())
        .noneMatch(BaseJoinExec.class::isInstance);
  }
}
