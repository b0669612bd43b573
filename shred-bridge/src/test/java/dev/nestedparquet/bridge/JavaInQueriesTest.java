package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Functions, aggregates and parameters from Java, and checking without running. */
class JavaInQueriesTest {
  @Test
  void callsFunctionsWithJavaValuesAndSkipsNulls() {
    ScalarFunction later =
        new ScalarFunction(
            "later",
            List.of(Type.Primitive.DATE, Type.Primitive.INT),
            Type.Primitive.DATE,
            arguments -> ((LocalDate) arguments.get(0)).plusDays((Long) arguments.get(1)));
    Result result =
        Nrc.on(TestSpark.session())
            .function(later)
            .run("for n in {1, null} union {later(date \"2024-02-28\", n)}");
    assertThat(TestSpark.rows(result))
        .containsExactlyInAnyOrder(
            List.of(LocalDate.of(2024, 2, 29)), Collections.singletonList(null));
  }

  @Test
  void givesFunctionsOldTimesUnchangedWhereTheSessionUsesJavaSql() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.datetime.java8API.enabled", false);
    ScalarFunction show =
        new ScalarFunction(
            "show",
            List.of(Type.Primitive.DATE, Type.Primitive.TIMESTAMP),
            Type.Primitive.STRING,
            List::toString);
    Result result =
        Nrc.on(spark)
            .function(show)
            .run("show(date \"0000-06-01\", timestamp \"1500-03-01 08:00\")");
    assertThat(TestSpark.rows(result))
        .containsExactly(List.of("[0000-06-01, 1500-03-01T08:00:00Z]"));
  }

  @Test
  void mergesTuplesAndGivesTheZeroForAnEmptyBag() {
    Type pair =
        Type.tuple(Type.field("n", Type.Primitive.INT), Type.field("bits", Type.Primitive.INT));
    AggregateFunction tally =
        new AggregateFunction(
            "tally",
            pair,
            List.of(0L, 0L),
            (left, right) -> {
              List<?> a = (List<?>) left;
              List<?> b = (List<?>) right;
              return List.of((Long) a.get(0) + (Long) b.get(0), (Long) a.get(1) | (Long) b.get(1));
            });
    String program =
        "select tally(select (n := 1, bits := f) from f in u.followers) from u in Users where u.userId <= 2";
    Result result = TestSpark.withFiles(program).aggregate(tally).run(program);
    assertThat(TestSpark.rows(result)).containsExactlyInAnyOrder(List.of(3L, 7L), List.of(0L, 0L));
  }

  @Test
  void bindsParametersAsValues() {
    String program = "select (u.userId, text) from u in Users where u.userId member ids";
    Result result =
        TestSpark.withFiles(program)
            .parameter("ids", List.of(2L, 9L))
            .parameter("text", "\") ++ (\"")
            .run(program);
    assertThat(TestSpark.rows(result)).containsExactly(List.of(2L, "\") ++ (\""));
  }

  @Test
  void checksWithoutReadingRows() {
    Dataset<Row> failing =
        TestSpark.session().range(1).selectExpr("CAST(raise_error('read') AS INT) AS n");
    Nrc nrc = Nrc.on(TestSpark.session()).input("R", failing);
    assertThat(nrc.check("repeat b := R step b ++ R limit 2")).hasToString("{(n: int)}");
    assertThat(nrc.run("repeat b := R step b ++ R limit 2").explain()).contains("loop over labels");
    assertThatThrownBy(() -> nrc.check("q.nrc", "select r.m from r in R"))
        .isInstanceOf(ProgramException.class)
        .hasMessageContaining("q.nrc:1:");
  }
}
