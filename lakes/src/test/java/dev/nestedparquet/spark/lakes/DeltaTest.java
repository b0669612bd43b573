package dev.nestedparquet.spark.lakes;

import static dev.nestedparquet.spark.lakes.Lake.SPARK;
import static dev.nestedparquet.spark.lakes.Lake.assertTaken;
import static dev.nestedparquet.spark.lakes.Lake.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.delta.DeltaLog;
import org.apache.spark.sql.delta.OptimisticTransaction;
import org.apache.spark.sql.delta.OptimisticTransaction$;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What random histories do not reach, and each case that stays with Delta's reader. */
class DeltaTest {
  private static final String ITEMS =
      "SELECT id, region, i.qty FROM orders LATERAL VIEW explode(items) AS i";
  private static final Path FOLDER = Lake.HOME.resolve("delta/orders");

  @BeforeAll
  static void create() {
    Lake.create(
        "orders",
        """
        USING delta TBLPROPERTIES ('delta.enableDeletionVectors' = 'true',
          'delta.enableChangeDataFeed' = 'true', 'delta.enableRowTracking' = 'true')""");
    Lake.append("orders", 100, 200);
    sql("DELETE FROM orders WHERE id %% 10 = 7");
  }

  @Test
  void deltaSkipsFilesByItsStatistics() {
    assertThat(Lake.filesRead(ITEMS + " WHERE id BETWEEN 150 AND 160")).isEqualTo(1);
    assertTaken(
        "SELECT items FROM orders WHERE id < 20 UNION ALL SELECT items FROM orders WHERE id > (SELECT max(id) * 30 FROM range(7))");
  }

  @Test
  void metadataColumns() {
    assertTaken(
        "SELECT _metadata.file_name, _metadata.row_index, _metadata.row_id, _metadata.row_commit_version, items FROM orders");
  }

  @Test
  void vectorsThatDeltaAppliesByCountingRows() {
    Lake.with(
        "spark.databricks.delta.deletionVectors.useMetadataRowIndex",
        "false",
        () -> assertTaken(ITEMS));
  }

  @Test
  void aTransactionRecordsWhatItRead() {
    OptimisticTransaction transaction =
        DeltaLog.forTable(SPARK, FOLDER.toString())
            .startTransaction(scala.Option.empty(), scala.Option.empty());
    int read =
        OptimisticTransaction$.MODULE$.withActive(
            transaction,
            false,
            () ->
                Lake.scans(SPARK.sql(ITEMS + " WHERE id < 50").queryExecution().sparkPlan())
                    .size());
    assertThat(read).isEqualTo(1);
    assertThat(transaction.readFiles().size()).isEqualTo(1);
  }

  @Test
  void aTableThatWasConvertedFromParquet() {
    String folder = Lake.HOME.resolve("converted").toString();
    SPARK.sql(Lake.ORDERS.formatted(0, 100)).write().partitionBy("region").parquet(folder);
    String table = "delta.`" + folder + "`";
    sql("CONVERT TO DELTA parquet.`%s` PARTITIONED BY (region string)", folder);
    sql("DELETE FROM %s WHERE id < 9 AND region = 'r1'", table);

    assertTaken(ITEMS.replace("orders", table));
  }

  @Test
  void aChangeFeed() {
    String changes = "SELECT id, items, _change_type FROM table_changes('orders', 1)";
    List<String> expected = Lake.expected(changes);

    assertThat(
            Lake.decisionsIn(() -> assertThat(Lake.rows(SPARK.sql(changes))).isEqualTo(expected)))
        .contains("change feed")
        .doesNotContain("Rewrote");
  }

  @Test
  void aCommandThatChangesRows() {
    assertThat(
            Lake.decisionsIn(
                () -> sql("UPDATE orders SET region = 'r2' WHERE size(items) = 3 AND id < 10")))
        .contains("changes rows")
        .doesNotContain("Rewrote");
  }

  @Test
  void aLostVectorFailsTheQuery() throws IOException {
    Path aside = Files.createDirectories(Lake.HOME.resolve("aside"));
    List<Path> vectors;
    try (Stream<Path> files = Files.walk(FOLDER)) {
      vectors =
          files
              .filter(file -> file.getFileName().toString().startsWith("deletion_vector"))
              .toList();
    }
    for (Path vector : vectors) {
      Files.move(vector, aside.resolve(vector.getFileName()));
    }
    try {
      assertThatThrownBy(
              () ->
                  Lake.with(
                      "spark.sql.files.ignoreMissingFiles",
                      "true",
                      () -> Lake.rows(SPARK.sql(ITEMS))))
          .hasStackTraceContaining("Cannot read which rows");
    } finally {
      for (Path vector : vectors) {
        Files.move(aside.resolve(vector.getFileName()), vector);
      }
    }
  }
}
