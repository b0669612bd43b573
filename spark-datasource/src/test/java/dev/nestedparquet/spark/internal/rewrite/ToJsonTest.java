package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.nio.file.Path;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code to_json} gives Spark's very text, whether or not it is written from the vectors. */
class ToJsonTest {
  private static final String SKIPS_NULLS = "spark.sql.jsonGenerator.ignoreNullFields";
  private static final Comparison COMPARE = new Comparison();

  @TempDir static Path folder;

  /** The texts have every byte, alone and in pairs; one is longer than Jackson's buffer. */
  @BeforeAll
  static void write() {
    String path = folder.resolve("values").toString();
    COMPARE
        .spark
        .sql(
            """
            SELECT id, IF(id % 7 = 0, NULL, transform(slice(array(0, 1, 2), 1, int(id % 4)), i ->
              IF((id + i) % 11 = 0, NULL, named_struct(
                's', CASE i WHEN 0 THEN string(unhex(hex(id * 257 - id % 2 * 77)))
                  WHEN 1 THEN repeat('é😀"/\\\\', IF(id = 2, 5000, int(id % 3))) END,
                'a "näme"', nullif(id % 3, 1) = 0,
                'n', nullif(tinyint(id % 100 - 50), 3),
                'f', element_at(array(float(id / 7), float('NaN'), float('-Inf'), -0F, 1e20F), int(id % 5) + 1),
                'd', element_at(array(id / 7D, double('Inf'), 1e-9, 1e23, NULL), int(id % 5) + 1),
                'small', CAST((id - 9) / 1e8 AS DECIMAL(12, 10)),
                'wide', CAST(id * 1e25 AS DECIMAL(33, 2)),
                'lists', array(array(id, NULL), NULL, array()))))) AS items,
              date_from_unix_date(int(id)) AS day
            FROM range(256)""")
        .write()
        .parquet(path);
    COMPARE.spark.read().parquet(path).createOrReplaceTempView("json_values");
  }

  @AfterEach
  void reset() {
    COMPARE.spark.conf().unset(SKIPS_NULLS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void fromTheVectors(boolean skipsNulls) {
    COMPARE.spark.conf().set(SKIPS_NULLS, skipsNulls);
    for (String call : new String[] {"items", "get(items, 0)", "struct(id, items.lists)"}) {
      assertThat(functionOf("to_json(" + call + ")")).isEqualTo("JsonText");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "to_json(items, map('pretty', 'true'))",
        "to_json(struct(day, items))",
        "to_json(map('k', items))"
      })
  void bySparksCode(String call) {
    assertThat(functionOf(call)).isEqualTo("SparkFunction");
  }

  /** Compares the texts as bytes, and names the class that computes them. */
  private static String functionOf(String call) {
    COMPARE
        .same(
            "SELECT id, hex(json) FROM (SELECT /*+ COALESCE(1) */ id, %s AS json FROM json_values)"
                .formatted(call))
        .assertRewritten();
    Project query =
        (Project)
            COMPARE.spark.table("json_values").selectExpr(call).queryExecution().optimizedPlan();
    ScanTerm term = TermTranslator.overInputs((Expression) query.projectList().head());
    return ((ExternalCall) term).function().getClass().getSimpleName();
  }
}
