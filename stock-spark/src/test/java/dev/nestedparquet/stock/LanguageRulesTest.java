package dev.nestedparquet.stock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.spark.TestSpark;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** A program means the same on every release of Spark, whatever the session's settings. */
class LanguageRulesTest {
  private static final String PRECISION_LOSS = "spark.sql.decimalOperations.allowPrecisionLoss";

  private final SparkSession spark = TestSpark.session().newSession();

  private List<String> run(String value) {
    String row =
        "SELECT id + 9223372036854775807 AS n, CAST(id + 1.5 AS decimal(30, 10)) AS d FROM range(1)";
    return TestSpark.sorted(
        Nrc.on(spark).input("T", spark.sql(row)).run("select " + value + " from t in T").toDF());
  }

  @Test
  void anOverflowIsAnErrorOutsideAnsiMode() {
    spark.conf().set("spark.sql.ansi.enabled", false);

    assertThatThrownBy(() -> run("t.n + 1")).hasStackTraceContaining("ARITHMETIC_OVERFLOW");
    assertThat(run("t.n % (t.n - t.n)")).containsExactly("[null]");
  }

  @Test
  void aDecimalIsRoundedAsTheLanguageSaysOrRefused() {
    assertThat(run("t.d * t.d")).containsExactly("[2.250000]");

    spark.conf().set(PRECISION_LOSS, false);
    assertThat(run("t.d + t.d")).containsExactly("[3.0000000000]");
    if (TestSpark.isAtLeast("4.1")) {
      assertThat(run("t.d * t.d")).containsExactly("[2.250000]");
    } else {
      assertThatThrownBy(() -> run("t.d * t.d")).hasMessageContaining(PRECISION_LOSS);
    }
  }
}
