package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rewrite reads the files that Spark would read, in the same tasks. */
class ListingParityTest {
  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;
  private String path;

  @BeforeEach
  void write() {
    path = folder.resolve("pairs").toString();
    spark
        .range(0, 3000, 1, 3)
        .selectExpr("id", "array(xxhash64(id), id) AS a")
        .write()
        .parquet(path);
    spark.conf().set("spark.nestedParquet.rewrite.enabled", true);
  }

  @Test
  void aPathGivenTwiceIsReadTwice() {
    assertThat(count(spark.read().parquet(path, path))).isEqualTo(12_000);
  }

  @Test
  void aLocationOfTwoPartitionsIsReadForEach() {
    spark.sql(
        "CREATE TABLE twice (id BIGINT, a ARRAY<BIGINT>, p INT) USING parquet PARTITIONED BY (p) LOCATION '%s'"
            .formatted(folder.resolve("table")));
    try {
      spark.sql(
          "ALTER TABLE twice ADD PARTITION (p = 1) LOCATION '%s' PARTITION (p = 2) LOCATION '%1$s'"
              .formatted(path));

      assertThat(rows(spark.table("twice").selectExpr("p", "explode(a)").groupBy("p").count()))
          .containsExactly("[1,6000]", "[2,6000]");
    } finally {
      spark.sql("DROP TABLE twice");
    }
  }

  @Test
  void inputFilesNamesTheFiles() {
    Dataset<Row> table = spark.read().parquet(path);

    assertThat(table.selectExpr("explode(a)").inputFiles())
        .hasSize(3)
        .containsOnly(table.inputFiles());
  }

  @Test
  void aFileMayBeTouchedAfterItWasListed() throws IOException {
    Dataset<Row> listed = spark.read().parquet(path);
    for (String file : listed.inputFiles()) {
      Files.setLastModifiedTime(Path.of(java.net.URI.create(file)), FileTime.fromMillis(1_000_000));
    }

    assertThat(count(listed)).isEqualTo(6000);
  }

  @Test
  void aSeededSampleOfCachedRowsIsSparksOwn() {
    assertThat(sampleOfCache(spark)).isEqualTo(sampleOfCache(TestSpark.withoutExtension()));
  }

  private List<String> sampleOfCache(SparkSession session) {
    // Each file is cut into several ranges, of which only one has its row group.
    session.conf().set("spark.sql.files.maxPartitionBytes", 8000);
    Dataset<Row> cached = session.read().parquet(path).selectExpr("id", "explode(a)").cache();
    try {
      return TestSpark.sorted(cached.sample(0.1, 7));
    } finally {
      cached.unpersist();
    }
  }

  private static long count(Dataset<Row> table) {
    return rows(table.selectExpr("explode(a)")).size();
  }

  private static List<String> rows(Dataset<Row> query) {
    assertThat(query.queryExecution().sparkPlan().toString()).contains("nested-parquet");
    return TestSpark.sorted(query);
  }
}
