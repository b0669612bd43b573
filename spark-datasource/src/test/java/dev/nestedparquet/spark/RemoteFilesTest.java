package dev.nestedparquet.spark;

import static dev.nestedparquet.spark.TestSpark.sorted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class RemoteFilesTest {
  private static final SparkSession SPARK = TestSpark.session();
  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    SPARK
        .sql(
            "SELECT id, array(named_struct('a', xxhash64(id), 'b', string(id)), NULL) AS xs FROM range(0, 100000, 1, 1)")
        .write()
        .option("parquet.page.size", 8192)
        .parquet(folder.resolve("one").toString());
  }

  @BeforeEach
  void reset() {
    SlowFileSystem.reset();
  }

  @Test
  void readsManyPagesInOneRoundTrip() {
    Dataset<Row> expected =
        SPARK.read().parquet(folder.resolve("one").toString()).selectExpr("id", "inline(xs)");

    Dataset<Row> actual =
        slow()
            .option("flatten", "xs")
            .load("slow:" + folder.resolve("one"))
            .select("id", "xs.a", "xs.b");

    assertThat(sorted(actual.selectExpr("sum(hash(*))")))
        .isEqualTo(sorted(expected.selectExpr("sum(hash(*))")));
    assertThat(SlowFileSystem.TRIPS).as("the footer, then the columns").hasValue(2);
    assertThat(SlowFileSystem.OPEN).hasValue(0);
  }

  @Test
  void aFailedRequestNamesItsPlaceAndClosesTheStream() {
    Dataset<Row> rows = slow().option("node", "xs").load("slow:" + folder.resolve("one"));
    SlowFileSystem.FAIL_FROM.set(0);

    assertThatThrownBy(() -> rows.select("a").collectAsList())
        .hasStackTraceContaining(".parquet, row group 0, column xs.a: the connection was reset");
    assertThat(SlowFileSystem.OPEN).hasValue(0);
  }

  @Test
  void cancellingClosesTheStream() throws InterruptedException {
    Dataset<Row> rows =
        slow().option("ignoreCorruptFiles", "true").load("slow:" + folder.resolve("one"));
    SlowFileSystem.DELAY_MILLIS.set(Integer.MAX_VALUE);
    Future<?> query =
        CompletableFuture.runAsync(
            () -> {
              SPARK.sparkContext().setJobGroup("slow", "slow", true);
              rows.collectAsList();
            },
            task -> new Thread(task).start());
    while (SlowFileSystem.REQUESTS.get() < 2) {
      Thread.sleep(10);
    }

    SPARK.sparkContext().cancelJobGroup("slow");

    assertThatThrownBy(query::get).hasMessageContaining("cancelled");
    while (SlowFileSystem.OPEN.get() > 0) {
      Thread.sleep(10);
    }
  }

  @Test
  void theDriverReadsFewOfManyFootersOrReadsThemSideBySide() throws IOException {
    int count = Boolean.getBoolean("huge") ? 10_000 : 200;
    Path many = Files.createDirectory(folder.resolve("many"));
    SPARK.sql("SELECT array(1, 2) AS xs").write().parquet(folder.resolve("small").toString());
    try (DirectoryStream<Path> written =
        Files.newDirectoryStream(folder.resolve("small"), "part-*")) {
      Path small = written.iterator().next();
      for (int i = 0; i < count; i++) {
        Files.copy(small, many.resolve(i + ".parquet"));
      }
    }

    Dataset<Row> rows = slow().option("node", "xs").load("slow:" + many);
    assertThat(sorted(rows.selectExpr("count(DISTINCT _sk)", "sum(value)")))
        .containsExactly("[%d,%d]".formatted(2 * count, 3 * count));
    assertThat(SlowFileSystem.OPENED_BY_DRIVER).hasValueLessThanOrEqualTo(16);

    SlowFileSystem.reset();
    SlowFileSystem.DELAY_MILLIS.set(20);
    slow().option("mergeSchema", "true").load("slow:" + many);
    assertThat(SlowFileSystem.MOST_OPEN).hasValueGreaterThan(2);
  }

  /** Only the read's own options tell Hadoop of the scheme, and nothing caches the file system. */
  private static DataFrameReader slow() {
    return SPARK
        .read()
        .format("nested-parquet")
        .option("fs.slow.impl", SlowFileSystem.class.getName())
        .option("fs.slow.impl.disable.cache", "true");
  }
}
