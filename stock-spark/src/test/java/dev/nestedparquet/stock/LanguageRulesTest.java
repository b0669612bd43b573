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
        "SELECT id + 9223372036854775807 AS n, CAST(id + 1.5 AS decimal(30, 10)) AS d,"
            + " timestamp_seconds(id + 84600) AS zoned, timestamp_ntz'1970-01-01 23:30:00' AS plain FROM range(1)";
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
  void timesAreInUtcWithAndWithoutAZone() {
    spark.conf().set("spark.sql.session.timeZone", "Asia/Kolkata");
    String parts =
        """
        (hour(t.X), minute(t.X), epochSeconds(t.X), string(date(t.X)), string(truncate(t.X, "day")),
         t.X < date "1970-01-02", t.X == timestamp(string(t.X)), spark.date_format(t.X, "d H"))
        """;
    for (String column : List.of("zoned", "plain")) {
      assertThat(run(parts.replace("X", column)))
          .containsExactly("[23,30,84600,1970-01-01,1970-01-01 00:00:00,true,true,1 23]");
    }
  }

  @Test
  void functionsKeepTheirRulesOutsideAnsiMode() {
    spark.conf().set("spark.sql.ansi.enabled", false);
    assertThatThrownBy(() -> run("decimal(t.d, 1, 1)")).hasStackTraceContaining("1.5");
    assertThatThrownBy(() -> run("date(string(t.n))")).hasStackTraceContaining("expected a date");
    assertThatThrownBy(() -> run("spark.abs(-t.n - 1)")).hasStackTraceContaining("overflow");
    String values =
        """
        (round(t.d), round(t.d * 10, -1), tryInt(string(t.d)), tryDecimal(t.d, 1, 1), [t.n][-1],
         join(split(string(t.d), "."), "+"), spark.nullif(t.n, t.n), spark.date_add(date(t.zoned), 1) - date(t.plain))
        """;
    assertThat(run(values)).containsExactly("[2,20,null,null,null,1+5000000000,null,1]");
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
