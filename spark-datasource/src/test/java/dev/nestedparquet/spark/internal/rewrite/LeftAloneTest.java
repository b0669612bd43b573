package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.streaming.runtime.StreamingQueryWrapper;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case that the rewrite must leave to Spark, with the reason that it gives. */
class LeftAloneTest {
  private static final String TAGS = "explode(tags)";
  private static final Comparison SHARED = new Comparison();

  @TempDir static Path folder;
  private static String path;

  /** Like Delta's, a format that is Spark's Parquet reader and something more. */
  public static final class DerivedFormat extends ParquetFileFormat {
    private static final long serialVersionUID = 1;
  }

  @BeforeAll
  static void write() {
    path = Shop.register(SHARED.spark, folder);
    SHARED
        .spark
        .udf()
        .register("twice", (UDF1<Integer, Integer>) x -> 2 * x, DataTypes.IntegerType);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          SELECT tags, explode(tags) FROM shop                       | tags is used as a whole value
          SELECT explode(orders) FROM shop                           | orders.items is used as a whole
          SELECT size(tags), try_element_at(tags, 1) FROM shop       | tags is used as a whole value
          SELECT explode(sort_array(tags)) FROM shop                 | does not go through a list
          SELECT posexplode(filter(tags, x -> x > 1)) FROM shop      | positions in a filtered tags
          SELECT exists(tags, x -> 10 / x > 1) FROM shop             | can fail
          SELECT exists(orders, o -> upper(o.note) = 'X') FROM shop  | does not compute
          SELECT exists(tags, x -> exists(orders, o -> o.no = x)) FROM shop | two lists side by side
          SELECT input_file_name(), explode(tags) FROM shop          | input_file_name
          SELECT rand(1), t FROM (SELECT explode(tags) t FROM shop)  | nondeterministic
          SELECT monotonically_increasing_id(), size(tags) FROM shop | nondeterministic
          SELECT collect_list(t) FROM (SELECT explode(tags) t FROM shop) | order of the rows
          SELECT first(t) FROM (SELECT explode(tags) t FROM shop)    | order of the rows
          SELECT explode(tags) FROM shop WHERE twice(id) > 2         | user-defined function
          """)
  void queries(String sql, String reason) {
    SHARED.same(sql).assertLeftAlone(reason);
  }

  @Test
  void samples() {
    SHARED
        .same(() -> SHARED.spark.table("shop").selectExpr(TAGS).sample(0.5, 1))
        .assertLeftAlone("sample");
  }

  @Test
  void metadataColumns() {
    SHARED
        .same(() -> SHARED.spark.read().parquet(path).selectExpr("_metadata.row_index", TAGS))
        .assertLeftAlone("metadata column");
  }

  @Test
  void cachedRelations() {
    Dataset<Row> cached = SHARED.spark.read().parquet(path).where("id > 0").cache();
    try {
      SHARED.same(() -> cached.selectExpr(TAGS)).assertLeftAlone("cache");
    } finally {
      cached.unpersist();
    }
  }

  @Test
  void bucketedTables() {
    Shop.rows(SHARED.spark)
        .write()
        .bucketBy(2, "id")
        .option("path", folder.resolve("bucketed").toString())
        .saveAsTable("bucketed_shop");
    SHARED.same("SELECT id, explode(tags) FROM bucketed_shop").assertLeftAlone("bucketed");
  }

  @Test
  void columnsWithADefaultForOldFiles() {
    SparkSession spark = SHARED.spark;
    spark.sql("CREATE TABLE grown_shop (tags ARRAY<INT>) USING parquet LOCATION '" + path + "'");
    spark.sql("ALTER TABLE grown_shop ADD COLUMN added INT DEFAULT 7");
    SHARED.same("SELECT added, explode(tags) FROM grown_shop").assertLeftAlone("default value");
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
        .assertLeftAlone("field id");
  }

  @Test
  void formatsBuiltOnParquet() {
    String format = DerivedFormat.class.getName();
    SHARED
        .same(() -> SHARED.spark.read().format(format).load(path).selectExpr(TAGS))
        .assertLeftAlone(format);
  }

  @ParameterizedTest
  @CsvSource({
    "spark.sql.files.ignoreCorruptFiles, true, corrupt files",
    "spark.sql.legacy.parquet.returnNullStructIfAllFieldsMissing, true, returnNullStruct",
    "spark.sql.sources.useV1SourceList, json, useV1SourceList"
  })
  void settings(String key, String value, String reason) {
    Comparison compare = new Comparison();
    compare.spark.conf().set(key, value);
    compare.same(() -> compare.spark.read().parquet(path).selectExpr(TAGS)).assertLeftAlone(reason);
  }

  @Test
  void streams() throws Exception {
    StreamingQuery stream =
        SHARED
            .spark
            .readStream()
            .schema(Shop.SCHEMA)
            .parquet(path)
            .selectExpr(TAGS)
            .writeStream()
            .format("memory")
            .queryName("streamed_tags")
            .option("checkpointLocation", folder.resolve("checkpoint").toString())
            .start();
    try {
      stream.processAllAvailable();
      QueryExecution batch = ((StreamingQueryWrapper) stream).streamingQuery().lastExecution();

      assertThat(batch.optimizedPlan().exists(Generate.class::isInstance)).isTrue();
      assertThat(Decisions.of(batch)).singleElement().asString().contains("stream");
      assertThat(SHARED.spark.table("streamed_tags").count()).isEqualTo(6);
    } finally {
      stream.stop();
    }
  }
}
