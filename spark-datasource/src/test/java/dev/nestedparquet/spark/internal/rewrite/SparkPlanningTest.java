package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.rewrite.Comparison.Outcome;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.exchange.ReusedExchangeExec;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeExec;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the rest of Spark expects of its own scans and filters holds for ours. */
class SparkPlanningTest {
  private static final Comparison COMPARE = new Comparison();
  private static final SparkSession SPARK = COMPARE.spark;

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Shop.register(SPARK, folder);
    SPARK.udf().register("above_one", (UDF1<Integer, Boolean>) x -> x > 1, DataTypes.BooleanType);

    Dataset<Row> rows =
        SPARK
            .range(0, 24, 1, 1)
            .selectExpr(
                "int(id)", "nullif(int(id % 3), 0) AS n", "array(id) AS l", "int(id % 4) AS p");
    save(rows.write().partitionBy("p"), "planning_parts");
    save(rows.write().bucketBy(2, "id"), "planning_halves");
    save(rows.drop("l").write().bucketBy(4, "id"), "planning_quarters");
  }

  private static void save(DataFrameWriter<Row> writer, String table) {
    writer.option("path", folder.resolve(table).toString()).saveAsTable(table);
  }

  @Test
  void aNullTestGuardsAConditionThatIsWrittenBeforeIt() {
    COMPARE
        .same(
            "SELECT x FROM shop LATERAL VIEW explode(array_distinct(tags)) AS x"
                + " WHERE above_one(x) AND x IS NOT NULL")
        .assertRewritten();
  }

  @Test
  void aRandomConditionSeesTheRowsThatANullTestDrops() {
    COMPARE.same("SELECT l FROM planning_parts WHERE n IS NOT NULL AND rand(1) < 0.5");
    COMPARE.same("SELECT l FROM planning_parts WHERE n > 0 AND rand(1) < 0.5").assertTaken();
    COMPARE.same("SELECT id FROM shop WHERE prices['x'] > 0 AND rand(1) < 0.9").assertTaken();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBroadcastSideWithListsStillPrunesPartitions(boolean adaptive) {
    Comparison compare = new Comparison();
    compare.spark.conf().set("spark.sql.adaptive.enabled", adaptive);
    Outcome outcome =
        compare.same(
            ("SELECT /*+ BROADCAST(s) */ f.l, get(s.orders, f.id - 1).no FROM planning_parts f"
                    + " JOIN parquet.`%s` s ON f.p = s.day WHERE s.name = 'a'")
                .formatted(folder.resolve("shop")));
    assertThat(outcome.assertTaken().metric("numPartitions")).isEqualTo(1);
  }

  @Test
  void aShuffleIsReusedThoughOneScanWasOfferedPruning() {
    Comparison compare = new Comparison();
    compare.spark.conf().set("spark.sql.adaptive.enabled", false);
    compare.spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    Outcome outcome =
        compare.same(
            "SELECT f.l FROM planning_parts f JOIN planning_quarters q ON f.p = q.id WHERE q.n = 1"
                + " UNION ALL"
                + " SELECT f.l FROM planning_parts f JOIN planning_quarters q ON f.p = q.id");
    assertThat(outcome.operators()).anyMatch(ReusedExchangeExec.class::isInstance);
  }

  @Test
  void aFlatTablesBucketsAreCoalescedToMeetOurs() {
    Comparison compare = new Comparison();
    compare.spark.conf().set("spark.sql.bucketing.coalesceBucketsInJoin.enabled", true);
    compare.spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    Outcome outcome =
        compare.same("SELECT l, q.n FROM planning_halves JOIN planning_quarters q USING (id)");
    assertThat(outcome.assertTaken().operators()).noneMatch(ShuffleExchangeExec.class::isInstance);
  }

  @Test
  void aUnionOfBucketedTablesKeepsEachBucketInOneTask() {
    Outcome outcome =
        COMPARE.same(
            "SELECT id, sum(x) FROM (SELECT id, size(l) AS x FROM planning_halves"
                + " UNION ALL SELECT id, size(l) + n FROM planning_halves) GROUP BY id");

    // Only some releases of Spark lose the buckets in a union of batches.
    assertThat(outcome.assertTaken().operators())
        .noneMatch(ShuffleExchangeExec.class::isInstance)
        .filteredOn(UnionExec.class::isInstance)
        .singleElement()
        .matches(union -> !union.supportsColumnar());
  }

  @Test
  void aProjectionOfManyFunctionsWithoutKernelsStaysOneClass() {
    String[] columns =
        IntStream.range(0, 60)
            .mapToObj(i -> i == 0 ? "tags" : "hash(name, " + i + ")")
            .toArray(String[]::new);
    Outcome outcome = COMPARE.same(() -> SPARK.table("shop").selectExpr(columns));
    assertThat(outcome.assertTaken().scan().output().size()).isEqualTo(2);
  }
}
