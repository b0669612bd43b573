package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.jdk.javaapi.CollectionConverters;

/** What tools, and Spark's own planning, see of the scan. */
class ScanOperatorTest {
  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;
  private String path;

  @BeforeEach
  void write() {
    path = folder.resolve("orders").toString();
    spark
        .range(0, 40, 1, 2)
        .selectExpr("id", "id % 4 AS p", "array(named_struct('q', id, 'note', 'n'), null) AS items")
        .write()
        .partitionBy("p")
        .parquet(path);
    spark.conf().set("spark.nestedParquet.rewrite.enabled", true);
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
  }

  @Test
  void theLeafHasItsNameAndSparksMetrics() {
    SparkPlan sparks = leafOfExplode(TestSpark.withoutExtension());
    SparkPlan ours = leafOfExplode(spark);

    assertThat(ours.nodeName()).contains("Scan nested-parquet");
    assertThat(CollectionConverters.asJava(ours.metrics()).keySet())
        .containsAll(CollectionConverters.asJava(sparks.metrics()).keySet());
    for (String metric : List.of("numFiles", "filesSize", "numPartitions")) {
      assertThat(ours.longMetric(metric).value())
          .as(metric)
          .isPositive()
          .isEqualTo(sparks.longMetric(metric).value());
    }
    assertThat(ours.longMetric("numOutputRows").value()).isEqualTo(40);
  }

  @Test
  void theLeafCountsTheRowsThatItAggregates() {
    spark.conf().set("spark.sql.adaptive.enabled", false);
    SparkPlan leaf =
        leafOf(
            spark
                .read()
                .parquet(path)
                .selectExpr("inline(items)")
                .where("q < 30")
                .selectExpr("sum(q)"));

    assertThat(leaf.longMetric("numScannedRows").value()).isEqualTo(30);
    assertThat(leaf.longMetric("numOutputRows").value()).isLessThan(30);
  }

  @Test
  void theLeafCountsEachByteOnceWhereScansShareATask() {
    spark.conf().set("spark.sql.adaptive.enabled", false);
    Dataset<Row> items = spark.read().parquet(path).selectExpr("explode(items)");

    assertThat(items.rdd().getNumPartitions()).isGreaterThan(1);
    assertThat(leafOf(items.coalesce(1)).longMetric("bytesRead").value())
        .isPositive()
        .isEqualTo(leafOf(items).longMetric("bytesRead").value());
  }

  private SparkPlan leafOfExplode(SparkSession session) {
    return leafOf(session.read().parquet(path).where("p < 2").selectExpr("explode(items)"));
  }

  private static SparkPlan leafOf(Dataset<Row> query) {
    query.collectAsList();
    return query.queryExecution().executedPlan().collectLeaves().head();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.items, size(b.items) FROM bucketed a JOIN bucketed b USING (id)",
        "SELECT i.q, b.items FROM (SELECT id, explode(items) AS i FROM bucketed) JOIN bucketed b USING (id)",
        "SELECT id, sum(i.q) FROM bucketed LATERAL VIEW explode(items) AS i GROUP BY id",
      })
  void bucketsSpareTheShuffle(String sql) {
    spark
        .read()
        .parquet(path)
        .write()
        .bucketBy(3, "id")
        .option("path", folder.resolve("bucketed").toString())
        .saveAsTable("bucketed");
    try {
      Dataset<Row> query = spark.sql(sql);

      assertThat(TestSpark.sorted(query))
          .isEqualTo(TestSpark.sorted(TestSpark.session().newSession().sql(sql)));
      assertThat(Operators.of(query))
          .anyMatch(ScanOperatorTest::isOurs)
          .noneMatch(FileSourceScanExec.class::isInstance)
          .noneMatch(ShuffleExchangeExec.class::isInstance);
    } finally {
      spark.sql("DROP TABLE bucketed");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT i.q FROM (SELECT * FROM orders JOIN range(9) USING (id)) LATERAL VIEW explode(items) AS i",
        "SELECT transform(items, i -> i.q + r.id) FROM orders o JOIN range(9) r ON o.id = r.id",
      })
  void aListAboveAJoinIsPruned(String sql) {
    // Reading the notes as numbers would fail.
    spark
        .read()
        .schema("id BIGINT, items ARRAY<STRUCT<q: BIGINT, note: BIGINT>>")
        .parquet(path)
        .createOrReplaceTempView("orders");
    SparkSession stock = TestSpark.withoutExtension();
    stock.read().parquet(path).createOrReplaceTempView("orders");
    Dataset<Row> query = spark.sql(sql);

    assertThat(TestSpark.sorted(query)).isEqualTo(TestSpark.sorted(stock.sql(sql)));
    assertThat(Operators.of(query)).anyMatch(ScanOperatorTest::isOurs);
  }

  private static boolean isOurs(SparkPlan operator) {
    return operator.nodeName().contains("Scan nested-parquet");
  }
}
