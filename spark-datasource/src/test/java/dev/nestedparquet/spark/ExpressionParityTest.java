package dev.nestedparquet.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.jdk.javaapi.CollectionConverters;

/** Expressions and guards give what they give on stock Spark, by every way into the scan. */
class ExpressionParityTest {
  @TempDir static Path folder;

  enum Way {
    REWRITE,
    FORMAT,
    FORMAT_WITHOUT_EXTENSION;

    /** A new session, whose view {@code lines} has a row for each item {@code i} of each order. */
    SparkSession open() {
      SparkSession spark =
          this == FORMAT_WITHOUT_EXTENSION
              ? TestSpark.withoutExtension()
              : TestSpark.session().newSession();
      spark.conf().set("spark.nestedParquet.rewrite.enabled", true);
      if (this == REWRITE) {
        return exploded(spark);
      }
      spark
          .read()
          .format("nested-parquet")
          .option("flatten", "items")
          .load(orders())
          .selectExpr("id", "p", "code", "ship", "struct(items.q, items.v) AS i")
          .createOrReplaceTempView("lines");
      return spark;
    }
  }

  @BeforeAll
  static void write() {
    TestSpark.session()
        .sql(
            """
            SELECT id, p, code, named_struct('city', 'a', 'zip', id) AS ship, items FROM VALUES
              (1, '3', '5', array(named_struct('q', 3, 'v', '1'), named_struct('q', 2, 'v', '4'))),
              (2, 'other', '6', array(named_struct('q', 1, 'v', '7'))),
              (3, '3', 'none', array()),
              (4, 'other', '7', array(named_struct('q', 0, 'v', 'abc'))) AS t(id, p, code, items)
            """)
        .coalesce(1)
        .write()
        .partitionBy("p")
        .parquet(orders());
  }

  @ParameterizedTest
  @EnumSource
  void withFieldAndDropFields(Way way) {
    assertSame(
        way,
        lines ->
            lines.select(col("i").withField("q", lit(9)), col("ship").withField("new", lit(9))));
    assertSame(
        way,
        lines ->
            lines.select(col("i").dropFields(CollectionConverters.asScala(List.of("q")).toSeq())));
    assertSame(
        way,
        lines ->
            lines
                .withColumn("ship", col("ship").withField("zip", col("i.q")))
                .where("ship.zip > 1"));
  }

  @ParameterizedTest
  @EnumSource
  void countOfAConstant(Way way) {
    assertSame(
        way, "SELECT id, count(c), count(*) FROM (SELECT 'web' AS c, * FROM lines) GROUP BY id");
  }

  @ParameterizedTest
  @EnumSource
  void countOfANullConstant(Way way) {
    assertSame(way, "SELECT count(c) FROM (SELECT string(null) AS c, * FROM lines)");
    assertSame(
        way,
        "SELECT count(s.n) FROM (SELECT named_struct('q', i.q, 'n', string(null)) AS s FROM lines)");
  }

  @ParameterizedTest
  @EnumSource
  void countOfADistinctConstant(Way way) {
    assertSame(way, "SELECT count(DISTINCT c) FROM (SELECT 'web' AS c, * FROM lines)");
    assertSame(
        way, "SELECT id, count(DISTINCT 1), count(DISTINCT int(null)) FROM lines GROUP BY id");
  }

  @Test
  void countOfANullConstantInEachElement() {
    assertSame(
        Way.REWRITE,
        "SELECT count(s.n) FROM orders LATERAL VIEW explode(transform(items, x -> named_struct('q', x.q, 'n', string(null)))) AS s");
  }

  @ParameterizedTest
  @EnumSource
  void aSubqueryGuards(Way way) {
    assertSame(way, "SELECT id FROM lines WHERE id = (SELECT min(id) FROM lines) AND int(i.v) > 0");
  }

  /** The subquery becomes a join, which Spark moves below a generator but not below a filter. */
  @Test
  void aSubqueryBelowTheGeneratorGuards() {
    assertSame(
        Way.REWRITE,
        "SELECT id FROM lines WHERE id IN (SELECT min(id) FROM lines) AND 6 / i.q > 0");
  }

  @ParameterizedTest
  @EnumSource
  void aPartitionFilterGuards(Way way) {
    assertSame(way, "SELECT id FROM lines WHERE p <> 'other' AND int(p) > 2");
    assertSame(way, "SELECT id FROM lines WHERE 6 / i.q > 2 AND p = '3'");
  }

  @ParameterizedTest
  @EnumSource
  void anEarlierConditionGuards(Way way) {
    assertSame(way, "SELECT id FROM lines WHERE i.v RLIKE '^[0-9]+$' AND int(i.v) > 1");
    assertSame(way, "SELECT id FROM lines WHERE sqrt(i.q) > 0 AND 6 / i.q > 2");
  }

  @ParameterizedTest
  @EnumSource
  void anEmptyListGuards(Way way) {
    assertSame(way, "SELECT int(code) + i.q FROM lines");
  }

  @ParameterizedTest
  @EnumSource
  void aLimitGuards(Way way) {
    assertSame(way, "SELECT 6 / i.q FROM lines WHERE p = 'other' LIMIT 1");
    assertSame(way, "SELECT i.v FROM lines WHERE p = 'other' AND int(i.v) > 0 LIMIT 1");
  }

  private static void assertSame(Way way, String sql) {
    assertSame(way, lines -> lines.sparkSession().sql(sql));
  }

  private static void assertSame(Way way, UnaryOperator<Dataset<Row>> query) {
    List<String> expected =
        TestSpark.sorted(query.apply(exploded(TestSpark.withoutExtension()).table("lines")));
    Dataset<Row> ours = query.apply(way.open().table("lines"));

    assertThat(TestSpark.sorted(ours)).isNotEmpty().isEqualTo(expected);
    assertThat(ours.queryExecution().sparkPlan().toString()).contains("nested-parquet");
  }

  private static SparkSession exploded(SparkSession spark) {
    spark.read().parquet(orders()).createOrReplaceTempView("orders");
    spark
        .table("orders")
        .selectExpr("id", "p", "code", "ship", "explode(items) AS i")
        .createOrReplaceTempView("lines");
    return spark;
  }

  private static String orders() {
    return folder.resolve("orders").toString();
  }
}
