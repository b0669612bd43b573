package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.exec.BatchToRowsExec;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole rows are written in bulk, and generated code goes on reading the vectors. */
class WriteRowsInBulkTest {
  private static final Comparison SHARED = new Comparison();
  private static final String EXPLODED = "SELECT id, orders, prices, explode(tags) t FROM shop";

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Shop.register(SHARED.spark, folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        EXPLODED,
        EXPLODED + " ORDER BY t",
        EXPLODED + " SORT BY t",
        EXPLODED + " DISTRIBUTE BY t",
        "SELECT * FROM shop LIMIT 2",
        EXPLODED + " UNION ALL " + EXPLODED,
        "SELECT /*+ COALESCE(1) */ * FROM shop",
        "SELECT tags, rank() OVER (PARTITION BY day ORDER BY id) FROM shop",
        "SELECT /*+ MERGE(a) */ a.tags, b.orders FROM shop a JOIN shop b ON a.id = b.day",
        "SELECT /*+ BROADCAST(s) */ tags FROM range(9) r JOIN shop s ON r.id = s.id",
        "SELECT input_file_name(), transform(tags, x -> x + spark_partition_id()) FROM shop"
      })
  void consumersOfWholeRowsGetThemInBulk(String sql) {
    assertThat(SHARED.same(sql).operators())
        .anyMatch(BatchToRowsExec.class::isInstance)
        .noneMatch(ColumnarToRowExec.class::isInstance);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT monotonically_increasing_id(), tags FROM shop",
        "SELECT monotonically_increasing_id(), t FROM (" + EXPLODED + " UNION ALL " + EXPLODED + ")"
      })
  void generatedCodeReadsTheVectors(String sql) {
    assertThat(SHARED.same(sql).operators())
        .anyMatch(ColumnarToRowExec.class::isInstance)
        .noneMatch(BatchToRowsExec.class::isInstance);
  }

  @Test
  void rowsAreCounted() {
    Comparison.Outcome outcome = SHARED.same(EXPLODED);

    assertThat(outcome.operators())
        .filteredOn(BatchToRowsExec.class::isInstance)
        .extracting(rows -> rows.longMetric("numOutputRows").value())
        .containsExactly((long) outcome.rows().size());
  }

  @Test
  void executionStaysAdaptive() {
    assertThat(SHARED.same(EXPLODED + " ORDER BY t").operators())
        .first()
        .isInstanceOf(AdaptiveSparkPlanExec.class);
  }

  @Test
  void rowsAreWrittenAndCached() {
    String path = folder.resolve("written").toString();
    Dataset<Row> exploded = SHARED.spark.sql(EXPLODED);
    exploded.write().parquet(path);
    Dataset<Row> cached = SHARED.spark.sql(EXPLODED).cache();

    try {
      assertThat(TestSpark.sorted(cached))
          .hasSize(6)
          .isEqualTo(TestSpark.sorted(TestSpark.session().read().parquet(path)));
    } finally {
      cached.unpersist();
    }
  }
}
