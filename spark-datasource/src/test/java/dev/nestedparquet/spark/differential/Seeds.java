package dev.nestedparquet.spark.differential;

import dev.nestedparquet.spark.Operators;
import dev.nestedparquet.spark.internal.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.DynamicTest;

/**
 * Makes a test of each seed. For others than the usual few, set {@code -Ddifferential.firstSeed}
 * and {@code -Ddifferential.seeds}.
 */
final class Seeds {
  private static final int QUERIES_PER_SEED = 8;

  /** Writes a table, and names it {@code t} in two new sessions. */
  interface Setup {
    Oracle prepare(Draws draws, Path folder) throws IOException;
  }

  private Seeds() {}

  /** Takes what must hold of the operators of each of our plans that ran. */
  static Stream<DynamicTest> tests(
      int usualSeeds,
      Path folder,
      Setup setup,
      RandomQuery.Kind kind,
      Consumer<List<SparkPlan>> taken) {
    long first = Long.getLong("differential.firstSeed", 0);
    return LongStream.range(first, first + Long.getLong("differential.seeds", usualSeeds))
        .mapToObj(
            seed ->
                DynamicTest.dynamicTest(
                    "seed " + seed,
                    () -> {
                      Draws draws = new Draws(seed + ((long) kind.name().hashCode() << 32));
                      Oracle oracle = setup.prepare(draws, folder.resolve("s" + seed));
                      Assertions.assertAll(
                          draws
                              .random
                              .longs(QUERIES_PER_SEED)
                              .mapToObj(query -> () -> check(oracle, query, kind, taken)));
                    }));
  }

  /** A session of its own, with the functions that the queries call. */
  static SparkSession session(SparkSession parent) {
    SparkSession spark = parent.newSession();
    // Spark's own skipping is wrong about NaN.
    spark.conf().set("spark.sql.parquet.filterPushdown", false);
    spark.conf().set(Settings.REWRITE, true);
    UserFunctions.register(spark);
    return spark;
  }

  private static void check(
      Oracle oracle, long seed, RandomQuery.Kind kind, Consumer<List<SparkPlan>> taken) {
    RandomQuery query = RandomQuery.draw(oracle.stock(), seed, kind, Optional.empty());
    try {
      if (oracle.check(query) instanceof Answer.Rows rows) {
        taken.accept(Operators.of(rows.frame()));
      }
    } catch (AssertionError failure) {
      String table = oracle.stock().table("t").schema().catalogString();
      throw new AssertionError(
          "%s%n%s%nover %s".formatted(failure.getMessage(), query, table), failure);
    }
  }
}
