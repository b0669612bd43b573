package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.streaming.runtime.StreamingQueryWrapper;
import org.apache.spark.sql.streaming.StreamingQuery;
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
  }

  @Test
  void aRandomConditionAheadOfOneThatSkips() {
    SHARED
        .same("SELECT tags FROM shop WHERE rand(1) < 0.7 AND id > 1")
        .assertLeftAlone("nondeterministic");
  }

  @Test
  void variants() {
    String variants = folder.resolve("variants").toString();
    SHARED.spark.sql("SELECT array(parse_json('1')) AS l").write().parquet(variants);
    SHARED
        .same(() -> SHARED.spark.read().parquet(variants).selectExpr("explode(l)"))
        .assertLeftAlone("variant");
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

      assertThat(batch.executedPlan().toString())
          .contains("FileScan parquet")
          .doesNotContain("nested-parquet");
      assertThat(SHARED.spark.table("streamed_tags").count()).isEqualTo(6);
    } finally {
      stream.stop();
    }
  }
}
