package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.spark.internal.Settings;
import java.nio.file.Path;
import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A UDF below an {@code explode} is called for no other rows than in Spark, and no more often. */
class UserCallsTest {
  private static final String WHOLE_STAGES = "spark.sql.codegen.wholeStage";
  private static final String ELEMENTS =
      " FROM (SELECT id, inverse(id) AS k, l FROM user_calls) LATERAL VIEW explode(l) AS x";
  private static final Comparison COMPARE = new Comparison();
  private static final SparkSession SPARK = COMPARE.spark;
  private static final LongAdder CALLS = new LongAdder();

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    String path = folder.resolve("user_calls").toString();
    SPARK
        .range(0, 40, 1, 1)
        .selectExpr("id", "slice(sequence(1, 900), 1, int(id % 4) * 300) AS l")
        .write()
        .parquet(path);
    SPARK.read().parquet(path).createOrReplaceTempView("user_calls");
    UDF1<Long, Long> inverse =
        id -> {
          CALLS.increment();
          return 1000 / id;
        };
    SPARK.udf().register("inverse", inverse, DataTypes.LongType);
  }

  @AfterEach
  void reset() {
    SPARK.conf().unset(WHOLE_STAGES);
    SPARK.conf().unset(Settings.REWRITE);
  }

  /** The record for which the function fails has no elements. */
  @Test
  void theExplodeStaysInBatches() {
    SPARK.conf().set(WHOLE_STAGES, true);
    String query = "SELECT k, x" + ELEMENTS + " WHERE x > 250";

    assertThat(COMPARE.same(query).frame().queryExecution().executedPlan().toString())
        .contains("BatchUnnest")
        .doesNotContain("Generate");
    assertThat(calls(query, true)).isEqualTo(30);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT k, x %s WHERE id > 0",
        "SELECT k, k + x %s WHERE id > 0 AND k > x",
        "SELECT k, sum(x) %s WHERE id > 0 GROUP BY k",
        "SELECT k, y %s LATERAL VIEW explode(transform(array(x), z -> z + 1)) AS y WHERE id > 0",
        "SELECT k, x FROM (SELECT k, x %s WHERE id > 0) LEFT JOIN range(5) r ON x < r.id"
      })
  void isCalledNoMoreOften(String template) {
    String query = template.formatted(ELEMENTS);
    for (boolean generated : new boolean[] {true, false}) {
      SPARK.conf().set(WHOLE_STAGES, generated);
      assertThat(calls(query, true)).isPositive().isLessThanOrEqualTo(calls(query, false));
    }
  }

  private static long calls(String query, boolean rewrites) {
    SPARK.conf().set(Settings.REWRITE, rewrites);
    CALLS.reset();
    SPARK.sql(query).collectAsList();
    return CALLS.sum();
  }
}
