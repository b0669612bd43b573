package dev.nestedparquet.spark.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.TestSpark;
import dev.nestedparquet.spark.internal.Catalyst;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The rewrite takes random queries over random files, and they give what stock Spark gives. */
class RandomRewriteTest {
  @TestFactory
  Stream<DynamicTest> sameRowsOrSameError(@TempDir Path folder) {
    return Seeds.tests(
        8,
        folder,
        RandomRewriteTest::anyTable,
        RandomQuery.Kind.ANY,
        RandomRewriteTest::assertTaken);
  }

  @TestFactory
  Stream<DynamicTest> samePartitionsInTheSameOrder(@TempDir Path folder) {
    return Seeds.tests(
        3,
        folder,
        RandomRewriteTest::manyFiles,
        RandomQuery.Kind.OBSERVER,
        RandomRewriteTest::assertTaken);
  }

  private static Oracle anyTable(Draws draws, Path folder) throws IOException {
    return over(
        draws.oneIn(2)
            ? RandomTables.foreign(draws, folder)
            : RandomTables.partitioned(draws, TestSpark.withoutExtension(), folder));
  }

  /** Some tasks get several files, and others a part of one. */
  private static Oracle manyFiles(Draws draws, Path folder) throws IOException {
    Oracle oracle = over(RandomTables.partitioned(draws, TestSpark.withoutExtension(), folder));
    long bytes =
        oracle.stock().table("t").queryExecution().analyzed().stats().sizeInBytes().toLong();
    long taskBytes = bytes / (3 + draws.below(8));
    for (SparkSession spark : List.of(oracle.stock(), oracle.ours())) {
      spark.conf().set("spark.sql.files.maxPartitionBytes", taskBytes);
      spark.conf().set("spark.sql.files.openCostInBytes", 0);
    }
    return oracle;
  }

  private static Oracle over(String path) {
    Oracle oracle =
        new Oracle(Seeds.session(TestSpark.withoutExtension()), Seeds.session(TestSpark.session()));
    oracle.stock().read().parquet(path).createOrReplaceTempView("t");
    oracle.ours().read().parquet(path).createOrReplaceTempView("t");
    return oracle;
  }

  private static void assertTaken(List<SparkPlan> operators) {
    assertThat(operators)
        .as("Spark's own scans of lists")
        .noneMatch(plan -> plan instanceof FileSourceScanExec && Catalyst.holdsList(plan.schema()));
  }
}
