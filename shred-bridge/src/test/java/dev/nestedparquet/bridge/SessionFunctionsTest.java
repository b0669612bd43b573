package dev.nestedparquet.bridge;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.ProgramException;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds {@code spark.name(...)} against the same calls in SQL. */
class SessionFunctionsTest {
  private static final SparkSession SPARK = withFunctions();
  private static final Nrc NRC = Nrc.on(SPARK).input("Ledger", TestSpark.file("Ledger"));

  private static SparkSession withFunctions() {
    SparkSession spark = TestSpark.session().newSession();
    UDF1<Long, Long> inverse = n -> n == null ? null : 12 / (n - 1);
    spark.udf().register("inverse", functions.udf(inverse, DataTypes.LongType));
    spark.udf().register("moody", functions.udf(inverse, DataTypes.LongType).asNondeterministic());
    spark.sql("CREATE TEMPORARY FUNCTION twice(n bigint) RETURNS bigint RETURN n + n");
    spark.read().parquet(TestSpark.file("Ledger")).createOrReplaceTempView("ledger");
    return spark;
  }

  @ParameterizedTest
  @EnumSource
  void callsGiveWhatTheyGiveInSql(Strategy strategy) {
    List<String> calls =
        List.of(
            "spark.lpad(l.line, 9, \"é\") => lpad(line, 9, 'é')",
            "spark.date_add(l.due, l.id) => date_add(due, id)",
            "spark.bround(l.amount, digits) => bround(amount, 2)",
            "spark.bround(l.rate, digits - 1) => bround(rate, 1)",
            "spark.date_format(l.booked, \"EEE HH\") => date_format(booked, 'EEE HH')",
            "spark.nullif(l.id, 2) => nullif(bigint(id), 2)",
            "spark.nvl(null, l.line) => line",
            "spark.`if`(l.id > 1, \"a\", \"b\") => if(id > 1, 'a', 'b')",
            "spark.E() => e()",
            "spark.array_sort(l.words) => array_sort(nvl(words, array()))",
            "spark.flatten(l.grid)[2] => bigint(get(flatten(filter(grid, r -> r IS NOT NULL)), 2))",
            "spark.map_keys(l.tags) => nvl(map_keys(tags), array())",
            "lookup(spark.str_to_map(\"1:x,2:y\"), string(l.id)) => elt(nullif(id, 3), 'x', 'y')",
            "spark.to_json((a := l.id, b := [l.line])) => to_json(struct(id AS a, array(line) AS b))",
            "spark.from_json(spark.to_json((a := [l.id])), \"a array<int>\").a[0] => bigint(id)",
            "sum(spark.sequence(1, l.id)) => id * (id + 1) div 2",
            "spark.twice(spark.twice(l.id)) => twice(twice(id))",
            "if l.id > 1 then spark.inverse(l.id) else 0 => if(id > 1, inverse(bigint(id)), 0)",
            "if l.id > 5 then spark.to_date(\"soon\") else l.due => due");
    String program = "digits := 2; select (%s) from l in Ledger order by l.id";
    try (Result result = NRC.strategy(strategy).run(program.formatted(sides(calls, 0)))) {
      assertThat(TestSpark.rows(result))
          .isEqualTo(
              TestSpark.rows(SPARK.sql("SELECT " + sides(calls, 1) + " FROM ledger ORDER BY id")));
    }
  }

  /** A slice that starts at 0 fails, and only the record that the join drops asks for one. */
  @ParameterizedTest
  @EnumSource
  void aCallSeesOnlyTheRowsThatReachIt(Strategy strategy) {
    String program =
        """
        for l in Ledger union for k in Ledger union if l.id == k.id && k.rate > 0 then
          for w in spark.slice(l.words, l.id - 2, 1) union {w}
        """;
    try (Result result = NRC.strategy(strategy).run(program)) {
      assertThat(TestSpark.rows(result)).containsExactly(List.of("be"));
    }
  }

  private static String sides(List<String> calls, int side) {
    return calls.stream().map(call -> call.split(" => ", -1)[side]).collect(joining(", "));
  }

  @Test
  void checkGivesTheTypesOfTheResults() {
    assertThat(NRC.check("(n := spark.ascii(\"a\"), m := spark.map(\"a\", decimal \"0.5\"))"))
        .hasToString("{(n: int, m: [(key: string, value: decimal(1, 1))])}");
    assertThat(
            NRC.check(
                "select distinct spark.md5(l.line) from l in Ledger order by spark.md5(l.line)"))
        .hasToString("[(value: string)]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          spark.levenstein("a", "b") => unknown Spark function 'levenstein'; did you mean 'levenshtein'?
          spark.rand() => spark.rand is not deterministic
          spark.current_date() => spark.current_date is not deterministic
          spark.moody(1) => spark.moody is not deterministic
          spark.median(l.id) => spark.median is an aggregate
          spark.explode(l.words) => spark.explode is a generator
          spark.rank() => spark.rank cannot be called with ()
          spark.upper("a", "b") => spark.upper cannot be called with (string, string)
          spark.array_max(l.id) => spark.array_max cannot be called with (int)
          spark.bround(l.rate, l.id) => spark.bround cannot be called with (real, int)
          """)
  void otherCallsAreRefusedAtTheirPlace(String call, String message) {
    assertThatThrownBy(() -> NRC.check("select " + call + " from l in Ledger"))
        .isInstanceOf(ProgramException.class)
        .hasMessageStartingWith("<program>:1:14: " + message);
  }
}
