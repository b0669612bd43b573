package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.spark.NestedParquet;
import dev.nestedparquet.spark.internal.rewrite.Comparison.Outcome;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.joins.BaseJoinExec;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The oracle is Spark's own join of the same relations. */
class JoinNodesInScanTest {
  private static final Comparison COMPARE = new Comparison();

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    SparkSession spark = COMPARE.spark;
    String path = Shop.register(spark, folder);
    NestedParquet shop = NestedParquet.open(spark, path);
    shop.root().createOrReplaceTempView("c");
    shop.node("orders").createOrReplaceTempView("o");
    shop.node("tags").createOrReplaceTempView("t");
    shop.flatten("orders.items", "tags").createOrReplaceTempView("flat");
    shop.flattenOuter("orders").createOrReplaceTempView("loose");
    Dataset<Row> items =
        spark.read().format("nested-parquet").option("node", "orders.items").load(path);
    items.createOrReplaceTempView("i");
    String copy = folder.resolve("copy").toString();
    Shop.rows(spark).write().parquet(copy);
    NestedParquet.open(spark, copy).node("orders").createOrReplaceTempView("elsewhere");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c JOIN o ON c._sk = o._ak0 JOIN i ON i._ak1 = o._sk WHERE i.qty > 0 AND c.name <> 'd'",
        "i JOIN o ON i._ak1 = o._sk AND i._ak0 = o._ak0 JOIN c ON c._sk = i._ak0",
        "c JOIN i ON c._sk = i._ak0 JOIN o ON o._sk = i._ak1",
        "o JOIN t ON o._ak0 = t._ak0 AND o.no > t.value",
        "o a JOIN o b ON a._ak0 = b._ak0 AND a._pos < b._pos",
        "o a JOIN o b ON a._sk = b._sk",
        "i JOIN o ON i._ak0 = o._ak0",
        "(SELECT _sk, 10 / id AS x FROM c) c, (SELECT * FROM t WHERE value > 0) t WHERE c._sk = _ak0",
        "flat JOIN i ON flat.orders._sk = i._ak1",
        "i JOIN flat ON flat.orders._sk = i._ak1",
        "loose JOIN o ON loose.orders._sk = o._sk",
        "c JOIN loose ON c._sk = loose._sk",
        "c LEFT JOIN o ON c._sk = o._ak0 LEFT JOIN i ON o._sk = i._ak1",
        "c LEFT JOIN o ON c._sk = o._ak0 WHERE o._ak0 IS NULL",
        "t RIGHT JOIN c ON c._sk = t._ak0",
        "i LEFT JOIN o ON o._sk = i._ak1",
        "loose LEFT JOIN o ON loose.orders._sk = o._sk",
        "c LEFT SEMI JOIN i ON c._sk = i._ak0 AND i.qty > c.id",
        "c LEFT ANTI JOIN o ON c._sk = o._ak0 AND o.no > 10",
        "i LEFT ANTI JOIN o ON o._sk = i._ak1 AND o.note = 'true'",
        "loose LEFT ANTI JOIN i ON loose.orders._sk = i._ak1",
        "c LEFT SEMI JOIN o ON c._sk = o._ak0 AND o.no > 10 JOIN o p ON c._sk = p._ak0"
      })
  void becomesOneScan(String from) {
    Outcome outcome = COMPARE.same("SELECT * FROM " + from);

    assertThat(outcome.rows()).isNotEmpty();
    assertThat(outcome.scans()).as(outcome::explanation).hasSize(1);
  }

  @Test
  void isTheScanOfTheFlattenForm() {
    String select =
        "SELECT name, sum(qty) FROM c JOIN o ON c._sk = o._ak0 JOIN i ON o._sk = i._ak1";
    ScanPlan joined = COMPARE.same(select + " WHERE no > 10 GROUP BY name").scan().plan();

    assertThat(joined.joinTree().toString())
        .contains("join(sk = ak0, <root>, join(sk = ak1, orders, orders.items))");
    assertThat(joined.aggregation()).isNotNull();
    assertThat(joined.columns())
        .map(Object::toString)
        .containsExactlyInAnyOrder("name", "orders.no", "orders.items.qty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          * FROM c JOIN elsewhere e ON c._sk = e._ak0                  | differ in their files
          * FROM c FULL JOIN o ON c._sk = o._ak0                       | FULL OUTER
          * FROM c LEFT JOIN i ON c._sk = i._ak0                       | more than one level
          * FROM c LEFT JOIN o ON c._sk = o._ak0 AND o.no > 10         | further condition
          * FROM c LEFT JOIN (SELECT _ak0, 1 one FROM o) ON _sk = _ak0 | computed column
          /*+ MERGE(o) */ * FROM c JOIN o ON c._sk = o._ak0            | hint
          """)
  void staysAJoin(String query, String reason) {
    Outcome outcome = COMPARE.same("SELECT " + query);

    assertThat(outcome.has(BaseJoinExec.class)).isTrue();
    assertThat(outcome.explanation()).contains(reason);
  }

  @Test
  void keysOfDifferentNodesAreOnlyNumbers() {
    assertThat(COMPARE.same("SELECT * FROM o JOIN t ON o._sk = t._sk").scans()).hasSize(2);
  }
}
