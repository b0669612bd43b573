package dev.nestedparquet.spark.lakes;

import static dev.nestedparquet.spark.lakes.Lake.SPARK;
import static dev.nestedparquet.spark.lakes.Lake.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.bridge.Strategy;
import dev.nestedparquet.spark.NestedParquet;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The format, {@code nested(...)} and programs, given a table's name or its folder. */
class TablesAsRelationsTest {
  @BeforeAll
  static void create() {
    Lake.create(
        "ice.db.shop",
        "USING iceberg PARTITIONED BY (region) TBLPROPERTIES ('write.delete.mode' = 'merge-on-read')");
    Lake.create(
        "shop",
        "USING delta PARTITIONED BY (region) TBLPROPERTIES ('delta.enableDeletionVectors' = 'true')");
    sql("DELETE FROM ice.db.shop WHERE id %% 10 = 3");
    sql("DELETE FROM shop WHERE id %% 10 = 3");
  }

  @ParameterizedTest
  @CsvSource({"ice.db.shop, iceberg/db/shop", "shop, delta/shop"})
  void everyWayInGivesTheLiveRows(String name, String folder) {
    List<String> expected =
        Lake.expected(
            "SELECT id, i.qty FROM "
                + name
                + " LATERAL VIEW explode(items) AS i WHERE region = 'r1'");
    String path = Lake.HOME.resolve(folder).toString();

    NestedParquet table = NestedParquet.open(SPARK, path);
    Dataset<Row> root = table.root();
    Dataset<Row> items = table.node("items");
    assertThat(
            Lake.rows(
                root.join(items, root.col("_sk").equalTo(items.col("_ak0")))
                    .where("region = 'r1'")
                    .select("id", "qty")))
        .isEqualTo(expected);
    assertThat(
            Lake.rows(
                SPARK.sql("SELECT id, items.qty FROM nested('" + name + "') WHERE region = 'r1'")))
        .isEqualTo(expected);
    for (Strategy strategy : Strategy.values()) {
      Dataset<Row> result =
          Nrc.on(SPARK)
              .strategy(strategy)
              .input("T", strategy == Strategy.STANDARD ? name : path)
              .run(
                  "select (id := t.id, qty := i.qty) from t in T, i in t.items where t.region == \"r1\"")
              .toDF();
      assertThat(Lake.rows(result)).as("%s", strategy).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({"ice.db.nothing, iceberg", "nothing, delta"})
  void anEmptyTableHasItsSchema(String name, String format) {
    sql("CREATE TABLE %s (id bigint, items array<struct<qty: int>>) USING %s", name, format);

    Dataset<Row> items = NestedParquet.open(SPARK, name).node("items");
    assertThat(items.columns()).contains("qty");
    assertThat(items.count()).isZero();
  }

  @Test
  void aProgramFindsANameInTheCurrentCatalog() {
    SparkSession spark = SPARK.newSession();
    spark.sql("CREATE TABLE ice.other.shop USING iceberg AS " + Lake.ORDERS.formatted(0, 7));
    spark.sql("USE ice.other");

    assertThat(Nrc.on(spark).input("T", "shop").run("count(T)").toDF().first().getLong(0))
        .isEqualTo(7);
  }

  @Test
  void charsThatOnlySparksReadPads() {
    sql("CREATE TABLE codes (code char(3), numbers array<int>) USING delta");
    sql("INSERT INTO codes VALUES ('a', array(1))");

    assertThatThrownBy(() -> NestedParquet.open(SPARK, "codes")).hasMessageContaining("pads");
    assertThat(
            Lake.rows(
                Nrc.on(SPARK)
                    .input("T", "codes")
                    .run("select (code := t.code) from t in T")
                    .toDF()))
        .containsExactly("{\"code\":\"a  \"}");
    assertThat(
            Lake.with(
                "spark.sql.readSideCharPadding",
                "false",
                () -> NestedParquet.open(SPARK, "codes").root().count()))
        .isEqualTo(1);
  }

  @Test
  void aDeltaTableWithVariants() {
    assumeFalse(SPARK.version().startsWith("3."));
    sql(
        "CREATE TABLE variants USING delta AS SELECT parse_json('{\"a\": 1}') AS v, array(1, 2) AS numbers");

    assertThat(
            Lake.rows(
                NestedParquet.open(SPARK, "variants")
                    .root()
                    .selectExpr("variant_get(v, '$.a', 'int') AS a")))
        .containsExactly("{\"a\":1}");
  }

  @Test
  void aRuleThatHidesRowsIsNotBypassed() {
    Rule<LogicalPlan> hideAll =
        new Rule<>() {
          @Override
          public LogicalPlan apply(LogicalPlan plan) {
            return plan instanceof Filter ? plan : new Filter(Literal.FalseLiteral(), plan);
          }
        };
    SparkSession guarded = SPARK.newSession();
    guarded.experimental().extraOptimizations_$eq(Scala.seq(List.of(hideAll)));

    assertThatThrownBy(() -> NestedParquet.open(guarded, "ice.db.shop"))
        .hasMessageContaining("changes its rows");
  }

  @Test
  void aResultDoesNotOverwriteItsTable() {
    String folder = Lake.HOME.resolve("iceberg/db/shop").toString();
    assertThatThrownBy(
            () ->
                Nrc.on(SPARK)
                    .input("T", "ice.db.shop")
                    .run("T")
                    .writeShredded(folder, SaveMode.Overwrite))
        .hasMessageContaining("Cannot overwrite");
  }

  @Test
  void mistakes() {
    assertThatThrownBy(
            () -> SPARK.read().format("nested-parquet").schema("id bigint").load("ice.db.shop"))
        .hasMessageContaining("a schema of its own");
    assertThatThrownBy(() -> NestedParquet.open(SPARK, "ice.db.absent"))
        .hasMessageContaining("ice.db.absent");
  }
}
