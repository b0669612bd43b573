package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading a list from Parquet is enough for a query to run in the scan. */
class TakenTest {
  private static final String TAGS = "explode(tags)";
  private static final Comparison SHARED = new Comparison();

  @TempDir static Path folder;
  private static String path;

  @BeforeAll
  static void write() {
    path = Shop.register(SHARED.spark, folder);
    SHARED
        .spark
        .udf()
        .register("twice", (UDF1<Integer, Integer>) x -> 2 * x, DataTypes.IntegerType);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT tags, explode(tags) FROM shop",
        "SELECT explode(orders) FROM shop",
        "SELECT size(tags), try_element_at(tags, 1) FROM shop",
        "SELECT explode(sort_array(tags)) FROM shop",
        "SELECT posexplode(filter(tags, x -> x > 1)) FROM shop",
        "SELECT exists(tags, x -> 10 / (x + 1) > 1) FROM shop",
        "SELECT exists(orders, o -> upper(o.note) = 'X') FROM shop",
        "SELECT exists(tags, x -> exists(orders, o -> o.no = x)) FROM shop",
        "SELECT input_file_name(), explode(tags) FROM shop",
        "SELECT rand(1), t FROM (SELECT explode(tags) t FROM shop)",
        "SELECT monotonically_increasing_id(), size(tags) FROM shop",
        "SELECT collect_list(t) FROM (SELECT explode(tags) t FROM shop)",
        "SELECT first(t) FROM (SELECT explode(tags) t FROM shop)",
        "SELECT explode(tags) FROM shop WHERE twice(id) > 2",
      })
  void queries(String sql) {
    assertThat(SHARED.same(sql).assertRewritten().scans()).isNotEmpty();
  }

  @Test
  void samples() {
    SHARED.same(() -> SHARED.spark.table("shop").selectExpr(TAGS).sample(0.5, 1)).assertRewritten();
  }

  @Test
  void metadataColumns() {
    SHARED
        .same(() -> SHARED.spark.read().parquet(path).selectExpr("_metadata.row_index", TAGS))
        .assertRewritten();
  }

  @Test
  void bucketedTables() {
    Shop.rows(SHARED.spark)
        .write()
        .bucketBy(2, "id")
        .option("path", folder.resolve("bucketed").toString())
        .saveAsTable("bucketed_shop");
    SHARED.same("SELECT id, explode(tags) FROM bucketed_shop").assertRewritten();
  }

  @Test
  void columnsWithADefaultForOldFiles() {
    SparkSession spark = SHARED.spark;
    spark.sql("CREATE TABLE grown_shop (tags ARRAY<INT>) USING parquet LOCATION '" + path + "'");
    spark.sql("ALTER TABLE grown_shop ADD COLUMN added INT DEFAULT 7");
    SHARED.same("SELECT added, explode(tags) FROM grown_shop").assertRewritten();
  }

  @Test
  void fieldIds() {
    Comparison compare = new Comparison();
    compare.spark.conf().set("spark.sql.parquet.fieldId.read.enabled", true);
    Metadata id = new MetadataBuilder().putLong("parquet.field.id", 1).build();
    String numbered = folder.resolve("numbered").toString();
    Dataset<Row> shop = Shop.rows(compare.spark);
    shop.select(shop.col("tags").as("old", id)).write().parquet(numbered);
    StructType renamed =
        new StructType().add("tags", shop.schema().apply("tags").dataType(), true, id);

    compare
        .same(() -> compare.spark.read().schema(renamed).parquet(numbered).selectExpr(TAGS))
        .assertRewritten();
  }
}
