package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Joins and aggregates on batches give the rows of Spark's own operators. */
class BatchOperatorsTest {
  private static final SparkSession SPARK = TestSpark.session();
  private static final String RECORDS = TestSpark.folder("records").toString();
  private static final String UNEVEN = TestSpark.folder("uneven").toString();

  /** Each record's list is longer than a batch, and has null keys and keys without a partner. */
  @BeforeAll
  static void write() {
    SPARK
        .range(0, 6, 1, 3)
        .selectExpr(
            "id",
            "transform(sequence(1, 5000), i -> CAST(nullif(i % 70, id) - 5 AS BIGINT)) AS keys")
        .write()
        .parquet(RECORDS);
    SPARK
        .range(0, 40, 1, 1)
        .selectExpr("id", "transform(sequence(0, id * id), i -> abs(hash(id, i))) AS keys")
        .write()
        .parquet(UNEVEN);
  }

  @ParameterizedTest
  @CsvSource({
    "close and unique, id, 50",
    "close and repeated, id % 40, 130",
    "scattered, 'IF(id % 2 = 0, id, id * 100000000007)', 90",
    "extreme, 'CASE id WHEN 0 THEN -9223372036854775808 WHEN 1 THEN 9223372036854775807 ELSE id % 9 END', 30",
    "all null, 'nullif(id, id + 0)', 3",
    "empty, id, 0"
  })
  void joinsOnEveryKindOfKey(String kind, String key, int rows) {
    Dataset<Row> table =
        SPARK
            .range(rows)
            .selectExpr(
                "IF(id = 7, NULL, " + key + ") AS k", "id AS v", "concat('name ', id % 7) AS s");
    Result result =
        run(
            table,
            "select (id := r.id, s := t.s, v := t.v) from r in R,"
                + " t in sumBy[s; v](select (s := x.s, v := x.v * 2) from k in r.keys, x in small(T) where x.k == k)");

    if (rows > 0) {
      assertThat(physical(result)).as(kind).contains("BatchJoin", "BatchAggregate");
    }
    assertSame(
        result,
        elements()
            .join(table, "k")
            .selectExpr("id", "s", "v * 2 AS v")
            .groupBy("id", "s")
            .sum("v"));
  }

  @Test
  void carriesEveryTypeThroughTheTable() {
    Dataset<Row> table =
        SPARK
            .range(-3, 4)
            .selectExpr("id AS k", "nullif(id, 1) AS n")
            .selectExpr(
                "k",
                "n > 0 AS b",
                "n / 3 AS r",
                "CAST(n / 7 AS DECIMAL(9, 3)) AS d",
                "CAST(n * 1e25 AS DECIMAL(33, 2)) AS w",
                "repeat('é', n * 100) AS s",
                "date_from_unix_date(CAST(n AS INT)) AS day",
                "timestamp_micros(n) AS t");
    Result result =
        run(
            table,
            "select (r.id, x.b, x.r, x.d, x.w, x.s, x.day, x.t) from r in R, k in r.keys, x in small(T) where x.k == k");

    assertThat(physical(result)).contains("BatchJoin");
    assertSame(result, elements().join(table, "k").drop("k"));
  }

  @Test
  void keepsRowsWithoutAPartnerInASubquery() {
    String path = TestSpark.folder("table").toString();
    SPARK.range(40).selectExpr("id % 9 AS k", "id AS v").write().parquet(path);
    Result result =
        Nrc.on(SPARK)
            .input("R", RECORDS)
            .input("T", path)
            .run(
                "select (r.id, max(select x.v from x in T where x.k == k)) from r in R, k in r.keys");

    assertThat(physical(result)).contains("BatchJoin OUTER");
    assertSame(
        result,
        elements().join(SPARK.read().parquet(path).groupBy("k").max("v"), "k", "left").drop("k"));
  }

  @Test
  void aNullLabelFindsItsRow() {
    Result result =
        Nrc.on(SPARK)
            .input("R", RECORDS)
            .run(
                "select (r.id, count(select i from i in range(5) where i < coalesce(k, 2))) from r in R, k in r.keys");

    assertThat(physical(result)).contains("BatchJoin OUTER <=>");
    assertSame(result, elements().selectExpr("id", "greatest(0, least(5, coalesce(k, 2)))"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"k > 60", "k > 0 && r.id % 2 == 0", "k > 99"})
  void nestsListsThatOutlastABatch(String condition) {
    Result result =
        Nrc.on(SPARK)
            .input("R", RECORDS)
            .run(
                "select (id := r.id, kept := (select (k := k, s := string(k)) from k in r.keys where "
                    + condition
                    + ")) from r in R");

    assertThat(physical(result)).contains("BatchRunLookup").doesNotContain("Local");
    assertThat(sorted(result.toDF().selectExpr("id", "sort_array(kept)")))
        .isEqualTo(
            sorted(
                SPARK
                    .read()
                    .parquet(RECORDS)
                    .as("r")
                    .selectExpr(
                        "id",
                        "sort_array(transform(filter(keys, k -> %s), k -> struct(k, string(k))))"
                            .formatted(condition.replace("&&", "AND")))));
  }

  /** The file is one row group, whose parts would end inside records if they were cut by rows. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "select (r.id, count(ks), sum(ks)) from r in R, ks := r.keys",
        "select (r.id, t.v) from r in R,"
            + " t in sumBy[; v](select (v := x.id) from k in r.keys, x in small(T) where x.id == k % 9)",
        "select (id := r.id, ks := (select k + 1 from k in r.keys)) from r in R"
      })
  void keepsRecordsWholeWhereARowGroupIsCut(String program) {
    SparkSession spark = SPARK.newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", "20k");
    Nrc nrc = Nrc.on(spark).input("R", UNEVEN).input("T", spark.range(9).toDF());
    Result result = nrc.run(program);
    assertThat(physical(result)).contains("Batch");
    assertThat(result.toDF().rdd().getNumPartitions()).isGreaterThan(2);
    assertThat(withSortedBags(result))
        .isEqualTo(withSortedBags(nrc.strategy(Strategy.STANDARD).run(program)));
  }

  @Test
  void joinsInTheOrderOfTheSizes() {
    String names = TestSpark.folder("names").toString();
    SPARK.range(3).selectExpr("id AS n", "concat('name ', id) AS name").write().parquet(names);
    Dataset<Row> table = SPARK.range(60).selectExpr("id AS k", "id % 4 AS n");

    Result result =
        Nrc.on(SPARK)
            .input("R", RECORDS)
            .input("T", table)
            .input("N", names)
            .run(
                "select (r.id, n.name) from n in N, t in T, r in R, k in r.keys"
                    + " where n.n == t.n && t.k == k");

    assertThat(result.explain()).containsSubsequence("Scan R", "Scan N");
    assertSame(
        result,
        elements().join(table, "k").join(SPARK.read().parquet(names), "n").select("id", "name"));
  }

  @Test
  void aSumThatOverflowsFails() {
    Result result =
        Nrc.on(SPARK)
            .input("R", RECORDS)
            .run(
                "select (r.id, t.v) from r in R, t in sumBy[; v](select (v := k * 100000000000000) from k in r.keys)");

    assertThat(physical(result)).contains("BatchAggregate");
    assertThatThrownBy(() -> TestSpark.rows(result)).hasMessageContaining("overflow");
  }

  private static Result run(Dataset<Row> table, String program) {
    return Nrc.on(SPARK).input("R", RECORDS).input("T", table).run(program);
  }

  private static Dataset<Row> elements() {
    return SPARK.read().parquet(RECORDS).selectExpr("id", "explode(keys) AS k");
  }

  private static String physical(Result result) {
    return result.toDF().queryExecution().executedPlan().toString();
  }

  private static void assertSame(Result result, Dataset<Row> expected) {
    assertThat(sorted(result.toDF())).isEqualTo(sorted(expected));
  }

  private static List<String> withSortedBags(Result result) {
    Dataset<Row> rows = result.toDF();
    return sorted(
        List.of(rows.columns()).contains("ks") ? rows.selectExpr("id", "sort_array(ks)") : rows);
  }

  private static List<String> sorted(Dataset<Row> rows) {
    return TestSpark.rows(rows).stream().map(String::valueOf).sorted().toList();
  }
}
