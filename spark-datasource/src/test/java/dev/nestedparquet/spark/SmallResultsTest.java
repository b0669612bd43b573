package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an aggregating scan spares Spark: shuffles above it, and tasks. */
class SmallResultsTest {
  private static final String GROUPS_OF_GROUPS =
      "SELECT n, count(*) FROM (SELECT k, sum(v) % 5 AS n FROM $t GROUP BY k) GROUP BY n ORDER BY n DESC";

  @TempDir private static Path folder;

  @BeforeAll
  static void write() {
    TestSpark.session()
        .range(0, 2000, 1, 3)
        .selectExpr("id % 97 AS k", "id AS v")
        .write()
        .parquet(folder.resolve("t").toString());
  }

  @Test
  void fewGroupsNeedNoSecondShuffle() {
    assertThat(finalPlan(TestSpark.session(), GROUPS_OF_GROUPS))
        .contains("Coalesce 1")
        .containsOnlyOnce("Exchange");
  }

  @Test
  void manyGroupsStaySpreadOut() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.adaptive.coalescePartitions.minPartitionSize", "100b");
    assertThat(finalPlan(spark, GROUPS_OF_GROUPS))
        .contains("rangepartitioning")
        .doesNotContain("Coalesce 1");
  }

  @Test
  void rowsThatMultiplyStaySpreadOut() {
    String sql =
        "SELECT explode(sequence(0, n)) AS i FROM (SELECT k, count(*) AS n FROM $t GROUP BY k) ORDER BY i";
    assertThat(finalPlan(TestSpark.session(), sql))
        .contains("rangepartitioning")
        .doesNotContain("Coalesce 1");
  }

  @Test
  void aNarrowAggregateTakesLargerSplits() {
    SparkSession spark = TestSpark.session().newSession();
    String path = folder.resolve("wide").toString();
    spark
        .range(0, 20_000, 1, 1)
        .selectExpr("id % 3 AS k", "md5(string(id)) AS text")
        .write()
        .parquet(path);
    spark.conf().set("spark.sql.files.maxPartitionBytes", "40k");
    spark.conf().set("spark.sql.adaptive.enabled", false);
    Dataset<Row> rows = spark.read().format("nested-parquet").load(path);

    assertThat(scanTasks(rows.groupBy("k").count()))
        .isLessThan(scanTasks(rows.groupBy("text").count()) / 2);
    assertThat(TestSpark.sorted(rows.groupBy("k").count()))
        .containsExactly("[0,6667]", "[1,6667]", "[2,6666]");
  }

  private static int scanTasks(Dataset<Row> query) {
    return query
        .queryExecution()
        .sparkPlan()
        .collectLeaves()
        .head()
        .executeColumnar()
        .getNumPartitions();
  }

  /** Runs the query, and checks its rows and their order against Spark's own reader. */
  private static String finalPlan(SparkSession spark, String sql) {
    String path = folder.resolve("t").toString();
    Dataset<Row> ours = spark.sql(sql.replace("$t", "nested('" + path + "')"));
    Dataset<Row> stock = spark.sql(sql.replace("$t", "parquet.`" + path + "`"));
    assertThat(ours.collectAsList()).isEqualTo(stock.collectAsList());
    assertThat(stock.queryExecution().executedPlan().toString()).doesNotContain("Coalesce 1");
    return ours.queryExecution().executedPlan().toString().split("== Initial Plan ==", -1)[0];
  }
}
