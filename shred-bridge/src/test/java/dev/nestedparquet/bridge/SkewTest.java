package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Heavy keys and records change the plan, and never the rows. */
class SkewTest {
  private static final String JOIN = "select (l.id, r.v) from l in L, r in R where l.k == r.k";

  private final SparkSession spark = TestSpark.session().newSession();

  SkewTest() {
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    spark.conf().set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "8k");
  }

  @Test
  void heavyRowsMeetABroadcastOfTheirPartners() {
    assertThat(join("CASE id % 3 WHEN 0 THEN 7 WHEN 1 THEN NULL ELSE id % 50 END", "id % 40"))
        .contains("Union", "BatchJoin", "SortMergeJoin");
  }

  @Test
  void aHeavyKeyMayBeAString() {
    assertThat(join("CAST(IF(id % 5 > 0, 3, id % 50) AS STRING)", "CAST(id % 40 AS STRING)"))
        .contains("Union");
  }

  @Test
  void evenKeysTakeTheUsualPlan() {
    assertThat(join("id % 50", "id % 40")).doesNotContain("Union", "Broadcast");
  }

  @Test
  void partnersThatAreManyThemselvesAreNotBroadcast() {
    spark.conf().set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "1k");
    assertThat(join("IF(id % 2 = 0, 7, id)", "IF(id < 60, 7, id)"))
        .doesNotContain("Union", "Broadcast");
  }

  @Test
  void aHeavyRecordIsSpreadOverTasks() {
    assertThat(sums("IF(id = 3, 40000, 10)"))
        .contains("Exchange")
        .doesNotContain("Local", "BatchAggregate");
  }

  @Test
  void evenRecordsStayInTheirSplits() {
    assertThat(sums("1000")).doesNotContain("Exchange");
  }

  /** Checks a join against Spark's own, and gives its plan. */
  private String join(String leftKey, String rightKey) {
    String left = write(spark.range(3000).selectExpr("id", leftKey + " AS k"));
    String right = write(spark.range(100).selectExpr(rightKey + " AS k", "id AS v"));
    return planOf(
        Nrc.on(spark).input("L", left).input("R", right).run(JOIN),
        spark.read().parquet(left).join(spark.read().parquet(right), "k").select("id", "v"));
  }

  /** Checks a sum for each of 40 records with lists of this length, and gives its plan. */
  private String sums(String length) {
    String path =
        write(
            spark
                .range(0, 40, 1, 1)
                .selectExpr("id", "transform(sequence(1, " + length + "), i -> hash(i, id)) AS v"));
    spark.conf().set("spark.sql.files.maxPartitionBytes", "16k");
    return planOf(
        Nrc.on(spark).input("R", path).run("select (r.id, sum(r.v)) from r in R"),
        spark.read().parquet(path).selectExpr("id", "aggregate(v, 0L, (a, b) -> a + b)"));
  }

  private static String write(Dataset<Row> rows) {
    String path = TestSpark.folder("skew").toString();
    rows.write().parquet(path);
    return path;
  }

  private static String planOf(Result result, Dataset<Row> expected) {
    String plan = result.toDF().queryExecution().executedPlan().toString();
    assertThat(sorted(result.toDF())).isNotEmpty().isEqualTo(sorted(expected));
    return plan;
  }

  private static List<String> sorted(Dataset<Row> rows) {
    return TestSpark.rows(rows).stream().map(String::valueOf).sorted().toList();
  }
}
