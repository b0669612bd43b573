package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.testing.RandomFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random queries over random files give the same with the rewrite as without. For more of them, set
 * {@code -Drewrite.firstSeed} and {@code -Drewrite.seeds}.
 */
class RandomQueriesTest {
  private static final int QUERIES_PER_SEED = 8;

  @TestFactory
  Stream<DynamicTest> rewriteFiresAndChangesNothing(@TempDir Path folder) {
    Comparison comparison = new Comparison();
    long first = Long.getLong("rewrite.firstSeed", 0);
    return LongStream.range(first, first + Long.getLong("rewrite.seeds", 8))
        .mapToObj(
            seed ->
                DynamicTest.dynamicTest(
                    "seed " + seed, () -> compare(comparison, seed, folder.resolve("s" + seed))));
  }

  private static void compare(Comparison comparison, long seed, Path folder) throws IOException {
    Random random = new Random(new java.util.SplittableRandom(seed).nextLong());
    RandomFiles.writeOrdinary(random, folder);
    SparkSession spark = comparison.spark;
    Dataset<Row> table = spark.read().parquet(folder.toString());
    table.createOrReplaceTempView("t");
    RandomQueries queries = new RandomQueries(random, table.schema());
    int scans = 0;
    for (int i = 0; i < QUERIES_PER_SEED; i++) {
      boolean ansi = random.nextBoolean();
      spark.conf().set("spark.sql.ansi.enabled", ansi);
      spark
          .conf()
          .set("spark.sql.legacy.followThreeValuedLogicInArrayExists", random.nextInt(5) > 0);
      String sql = queries.next();
      try {
        // Spark may find that a query has no rows, and then there is no scan at all.
        scans += comparison.same(sql).assertRewritten().scans().size();
      } catch (Exception | AssertionError failure) {
        throw new AssertionError(
            "Seed %d, ANSI %s: %s%nover %s".formatted(seed, ansi, sql, table.schema().toDDL()),
            failure);
      }
    }
    assertThat(scans).isGreaterThan(QUERIES_PER_SEED / 2);
  }
}
