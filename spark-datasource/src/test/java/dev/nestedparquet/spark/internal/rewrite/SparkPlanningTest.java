package dev.nestedparquet.spark.internal.rewrite;


import java.nio.file.Path;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
