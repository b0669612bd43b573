package dev.nestedparquet.spark.internal.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scan sums decimals of any width, and overflows where Spark does. */
class DecimalSumsTest {
  private static final String ROWS = " FROM sums LATERAL VIEW OUTER explode(a) AS x";
  private static final Comparison SHARED = new Comparison();

  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    String path = folder.resolve("sums").toString();
    SHARED
        .spark
        .sql(
            """
            SELECT id, CAST(a AS ARRAY<DECIMAL(38, 0)>) AS a FROM VALUES
              (1, array('9e37', NULL, '9e37', '9e37', '9e37', '-9e37', '-9e37', '-9e37', '-7')),
              (2, array()),
              (3, array_repeat('9000000000000000000', 5000)),
              (4, array('-9e37', '5', '-1')),
              (5, concat(array(repeat('9', 38)), array_repeat('0', 5000), array('1', '-1'))),
              (6, array_repeat('-12345', 5000)) AS v(id, a)
            """)
        .coalesce(1)
        .write()
        .parquet(path);
    SHARED.spark.read().parquet(path).createOrReplaceTempView("sums");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id, sum(x), avg(x)" + ROWS + " GROUP BY id",
        "SELECT sum(x)" + ROWS,
        "SELECT sum(x), avg(x)" + ROWS + " WHERE id <= 2",
        "SELECT sum(x), avg(x)" + ROWS + " WHERE id = 2",
        "SELECT sum(x)" + ROWS + " WHERE id IN (1, 5)",
        "SELECT id, sum(CAST(x AS DECIMAL(25, 2))), sum(CAST(x AS DECIMAL(12, 2)))"
            + ROWS
            + " GROUP BY id"
      })
  void withAnsiOff(String sql) {
    SHARED.spark.conf().set("spark.sql.ansi.enabled", false);
    assertThat(SHARED.same(sql).assertRewritten().scan().output().mkString()).doesNotContain("x#");
  }

  @Test
  void anOverflowIsSparksError() {
    SHARED.spark.conf().set("spark.sql.ansi.enabled", true);
    SHARED.same("SELECT sum(x)" + ROWS + " WHERE id = 1");
    assertThatThrownBy(
            () -> SHARED.spark.sql("SELECT id, sum(x)" + ROWS + " GROUP BY id").collectAsList())
        .hasMessageContaining("[ARITHMETIC_OVERFLOW] Overflow in sum of decimals");
  }
}
