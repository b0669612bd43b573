package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.Settings;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the bytes and round trips of rewritten queries against those of Spark's own reader. */
class RemoteCostsTest {
  private static final int FILES = 3;
  private static final int FOOTER_BYTES = 24 << 10;
  private static final SparkSession SPARK = TestSpark.session().newSession();

  @TempDir static Path folder;

  private record Cost(List<String> rows, long bytes, int trips, int openedByDriver) {}

  @BeforeAll
  static void write() {
    SPARK.conf().set("fs.slow.impl", SlowFileSystem.class.getName());
    SPARK.conf().set("fs.slow.impl.disable.cache", "true");
    SPARK
        .range(0, 30_000, 1, FILES)
        .selectExpr(
            "id",
            "md5(string(id)) AS name",
            "transform(sequence(0, id % 7), i -> named_struct('a', xxhash64(id, i), 'b', md5(string(id * 8 + i)), 'c', i)) AS xs")
        .write()
        .option("parquet.block.size", 1 << 20)
        .option("parquet.page.size", 16 << 10)
        .option("parquet.dictionary.page.size", 1 << 10)
        .parquet(folder.resolve("events").toString());
    SlowFileSystem.reset();
    SPARK.read().parquet("slow:" + folder.resolve("events")).createOrReplaceTempView("events");
  }

  private static Cost cost(String sql, boolean rewritten) {
    SPARK.conf().set(Settings.REWRITE, rewritten);
    SlowFileSystem.reset();
    Dataset<Row> frame = SPARK.sql(sql);
    List<String> rows = TestSpark.sorted(frame);
    assertThat(frame.queryExecution().sparkPlan().toString().contains("Scan nested-parquet"))
        .isEqualTo(rewritten);
    return new Cost(
        rows,
        SlowFileSystem.BYTES.get(),
        SlowFileSystem.TRIPS.get(),
        SlowFileSystem.OPENED_BY_DRIVER.get());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "128m | max(x.a), count(*) | true",
        "300k | max(x.b), sum(id) | x.c > 2",
        "300k | max(x.b), count(*) | id BETWEEN 14000 AND 17000",
        "128m | name, x.b | id = 12345",
        "128m | x.a | name = md5('777')"
      })
  void aRewrittenQueryCostsAboutWhatSparksDoesOrLess(
      String partition, String select, String where) {
    SPARK.conf().set("spark.sql.files.maxPartitionBytes", partition);
    String sql =
        "SELECT %s FROM events LATERAL VIEW explode(xs) AS x WHERE %s".formatted(select, where);

    Cost theirs = cost(sql, false);
    Cost ours = cost(sql, true);

    assertThat(ours.rows).isNotEmpty().isEqualTo(theirs.rows);
    assertThat(ours.bytes).isBetween(1L, theirs.bytes * 5 / 4 + FILES * FOOTER_BYTES);
    assertThat(ours.trips).isLessThanOrEqualTo(theirs.trips);
    assertThat(ours.openedByDriver).isZero();
  }

  @Test
  void aSecondRunSeesAFileThatWasReplacedByOneOfTheSameLength() throws IOException {
    Path file = folder.resolve("replaced.parquet");
    SlowFileSystem.reset();
    SPARK.conf().set(Settings.REWRITE, true);
    Dataset<Row> rows = null;
    for (int value = 1; value <= 2; value++) {
      Path written = folder.resolve("version" + value);
      SPARK
          .sql("SELECT array(%d) AS xs".formatted(value))
          .write()
          .option("compression", "none")
          .parquet(written.toString());
      try (DirectoryStream<Path> parts = Files.newDirectoryStream(written, "part-*")) {
        Files.copy(parts.iterator().next(), file, StandardCopyOption.REPLACE_EXISTING);
      }
      rows = rows == null ? SPARK.read().parquet("slow:" + file).selectExpr("explode(xs)") : rows;

      assertThat(TestSpark.sorted(rows)).containsExactly("[" + value + "]");
    }
  }
}
