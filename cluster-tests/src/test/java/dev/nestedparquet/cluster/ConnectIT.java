package dev.nestedparquet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.cluster.Query.Texts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A Spark Connect server on a cluster. This process is its client, and runs none of our code. */
class ConnectIT {
  private static Cluster cluster;
  private static String url;
  private static SparkSession spark;
  private static SparkSession plain;

  @BeforeAll
  static void start() throws IOException {
    cluster = new Cluster("connect");
    cluster.start();
    url = cluster.startConnectServer();
    spark = connect();
    plain = connect();
    plain.conf().set(Query.REWRITE_ENABLED, false);
    Query.prepare(spark);
    Query.prepare(plain);
  }

  @AfterAll
  static void stop() {
    try {
      Stream.of(spark, plain).filter(Objects::nonNull).forEach(SparkSession::stop);
    } finally {
      cluster.close();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FLATTEN", "REWRITE", "NESTED_TO_NESTED"})
  void givesSparksAnswer(Query query) {
    assertThat(Rows.lines(query.run(spark))).isNotEmpty().isEqualTo(expected(query));
  }

  @Test
  void theExplodeQueryIsRewrittenOnlyWhereThatIsEnabled() {
    String explain = "EXPLAIN " + Texts.QUANTITIES;
    assertThat(spark.sql(explain).first().getString(0)).contains("Scan nested-parquet");
    assertThat(plain.sql(explain).first().getString(0)).doesNotContain("nested-parquet");
  }

  @Test
  void nodesJoinByTheirKeys() {
    Dataset<Row> orders = node("orders").selectExpr("_sk AS id", "number");
    Dataset<Row> items = node("orders.items");
    Dataset<Row> quantities =
        orders
            .join(items, orders.col("id").equalTo(items.col("_ak1")))
            .groupBy("number", "part")
            .sum("quantity");
    assertThat(Rows.lines(quantities)).isEqualTo(expected(Query.FLATTEN));
  }

  @Test
  void nestedFlattensTheNodesThatAStatementNames() {
    Dataset<Row> quantities =
        spark.sql(
            "SELECT orders.number, orders.items.part, sum(orders.items.quantity)"
                + " FROM nested('customers') GROUP BY 1, 2");
    assertThat(Rows.lines(quantities)).isEqualTo(expected(Query.FLATTEN));
  }

  /** An artifact gives the session a class loader of its own, on the executors too. */
  @Test
  void aViewOfALoopCanBeReadAndWritten() throws IOException {
    try (SparkSession isolated = connect()) {
      isolated.addArtifact(System.getProperty("application.jar"));
      isolated
          .sql(
              "SELECT * FROM nrc(:program, Customers => 'customers')",
              Map.of("program", Texts.HALVING_PROGRAM))
          .createOrReplaceTempView("halved");
      assertThat(Rows.lines(isolated.table("halved"))).isEqualTo(expected(Query.LIFTED_LOOP));
      isolated.table("halved").write().parquet("halved");
    }
    assertThat(Rows.lines(plain.read().parquet("halved"))).isEqualTo(expected(Query.LIFTED_LOOP));
  }

  @Test
  void askingForTheSchemaRunsNoLoopAndErrorsReachTheClient() {
    Dataset<Row> endless =
        spark.sql("SELECT * FROM nrc('repeat n := 0 step n + 1 while n >= 0', maxSteps => 2)");
    assertThat(endless.schema().simpleString()).isEqualTo("struct<value:bigint>");
    assertThatThrownBy(endless::collectAsList).hasMessageContaining("has taken 2 steps");
    assertThatThrownBy(
            () ->
                spark.sql("SELECT * FROM nrc('select p.prize from p in P', P => 'parts')").schema())
        .hasMessageContaining("did you mean 'price'?");
  }

  private static Dataset<Row> node(String path) {
    return spark.read().format("nested-parquet").option("node", path).load("customers");
  }

  private static List<String> expected(Query query) {
    return Rows.lines(query.reference(plain));
  }

  private static SparkSession connect() {
    return org.apache.spark.sql.connect.SparkSession.builder().remote(url).create();
  }
}
