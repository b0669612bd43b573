package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds random filters and aggregates, with each pushdown on and off and in splits of several
 * sizes, against Spark's own reader and {@code explode}.
 */
class PushdownPropertyTest {
  private static final String ELEMENT =
      """
      if((id + j) % 13 = 0, null, named_struct(
        'i', if((id + j) % 7 = 0, null, int(pmod(hash(id, j), 9) - 4)),
        'big', if(id % 50 = 0, 9223372036854775807 - j, id * (j - 1)),
        'd', element_at(array(double('NaN'), -0.0d, 0d, 1.5d, -2.25d, null, id / 4d), int(pmod(hash(j, id), 7)) + 1),
        'f', float(pmod(hash(id + j), 8) / 4),
        's', element_at(array('', 'a', 'ab', 'ba', 'é', null, concat('b', id)), int(pmod(hash(id * 3 + j), 7)) + 1),
        'm', cast(pmod(hash(id, j, 1), 1999) / 10 - 99.9 AS decimal(3, 1)),
        'w', cast(id - 20 * j AS decimal(30, 2)),
        'day', date_add(date '2024-01-01', int(id / 9)),
        'b', if(j = 2, null, id % 3 = j)))
      """;
  private static final List<String> PUSHDOWNS =
      List.of(
          "filters,skipping,aggregates,limit",
          "filters,aggregates",
          "filters,skipping",
          "skipping,aggregates,limit",
          "none");

  private static final SparkSession SPARK = TestSpark.session().newSession();
  @TempDir static Path folder;
  private static String path;
  private Random random;

  @BeforeAll
  static void write() {
    path = folder.resolve("data").toString();
    SPARK
        .range(0, 600, 1, 2)
        .selectExpr(
            "id",
            "if(id % 5 = 0, null, concat('n', id % 4)) AS name",
            "if(id % 17 = 0, null, filter(transform(sequence(0, 4), j -> "
                + ELEMENT
                + "), (e, j) -> j < id % 6)) AS items")
        .write()
        .option("parquet.page.row.count.limit", 20)
        .option("parquet.block.size", 4096)
        .parquet(path);
    // Interpreted plans start far faster, and there are many.
    SPARK.conf().set("spark.sql.codegen.wholeStage", false);
    SPARK.conf().set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
    SPARK.conf().set("spark.sql.adaptive.enabled", false);
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 50));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void givesWhatSparkGives(int seed) {
    random = new Random(seed);
    String keys =
        any("", "name, ", "items.s, ", "items.d, items.b, ", "id, ", "items.w, ", "items.i % 2, ");
    String query =
        random.nextInt(3) == 0
            ? "SELECT id, items.i, items.s, items.w FROM $t WHERE " + condition(2)
            : "SELECT %s%s, %s FROM $t WHERE %s%s"
                .formatted(
                    keys,
                    aggregate(),
                    aggregate(),
                    condition(1),
                    keys.isEmpty() ? "" : " GROUP BY ALL");
    check(
        query,
        random.nextBoolean(),
        random.nextBoolean() ? PUSHDOWNS.get(0) : PUSHDOWNS.get(seed % PUSHDOWNS.size()),
        1 << (15 + random.nextInt(6)));
  }

  @Test
  void failsJustWhereSparkFails() {
    Map<String, String> errors =
        Map.of(
            "SELECT count(*) FROM $t WHERE items.big + 9 > 0", "ARITHMETIC_OVERFLOW",
            "SELECT sum(items.big) FROM $t WHERE items.big > 0", "ARITHMETIC_OVERFLOW",
            "SELECT max(items.i * 2147483647) FROM $t", "ARITHMETIC_OVERFLOW",
            "SELECT sum(id / items.d) FROM $t", "DIVIDE_BY_ZERO",
            "SELECT min(id % items.i) FROM $t", "REMAINDER_BY_ZERO");
    errors.forEach(
        (query, error) ->
            assertThat(check(query, false, PUSHDOWNS.get(0), 1 << 20)).containsExactly(error));
    for (String query :
        List.of(
            "SELECT count(*) FROM $t WHERE items.i != 0 AND id / items.i > 9",
            "SELECT count(*) FROM $t WHERE string(items.i) RLIKE '[1-9]' AND id / items.i > 9",
            "SELECT count(*) FROM $t WHERE NOT CAST(items.i AS BOOLEAN) OR items.b",
            "SELECT count(*) FROM $t WHERE id / CASE WHEN items.i > -9 THEN 1 ELSE 0 END > items.i",
            "SELECT max(CASE WHEN id % 50 > 0 THEN items.big + 9 END) FROM $t",
            "SELECT avg(items.big) > 0, try_sum(items.big) FROM $t WHERE items.big > 0",
            "SELECT try_sum(items.big), sum(items.m), count(*) FROM $t WHERE items.big > 0 AND items.m > 0")) {
      assertThat(check(query, false, PUSHDOWNS.get(0), 1 << 20).get(0)).as(query).startsWith("[");
    }
  }

  @Test
  void pushesWhatTheQueriesUse() {
    Dataset<Row> rows = ours(false, PUSHDOWNS.get(0));
    String plan =
        rows.where(
                "items.s LIKE '%a%' AND (items.i + 1 > id OR items.d IS NULL) AND items.m IN (1.0, 2.5) AND name <=> items.s")
            .groupBy("name")
            .agg(Map.of("items.m", "avg", "items.s", "max"))
            .queryExecution()
            .executedPlan()
            .toString();

    assertThat(plan)
        .doesNotContain("Filter (")
        .contains("PushedGroupBy: [name]", "sum(", "count(", "max(items.s)");
    assertThat(ours(false, "none").where("id > 3").queryExecution().executedPlan().toString())
        .contains("Filter (");
  }

  private List<String> check(String query, boolean outer, String pushdown, int splitBytes) {
    String explode = (outer ? "explode_outer" : "explode") + "(items) AS items";
    SPARK.read().parquet(path).selectExpr("id", "name", explode).createOrReplaceTempView("theirs");
    List<String> expected = outcome(query.replace("$t", "theirs"));
    SPARK.conf().set("spark.sql.files.maxPartitionBytes", splitBytes);
    ours(outer, pushdown).createOrReplaceTempView("ours");
    SPARK.conf().unset("spark.sql.files.maxPartitionBytes");
    assertThat(outcome(query.replace("$t", "ours")))
        .as("%s, outer %s, %s", query, outer, pushdown)
        .isEqualTo(expected);
    return expected;
  }

  private static Dataset<Row> ours(boolean outer, String pushdown) {
    return SPARK
        .read()
        .format("nested-parquet")
        .option("flatten", "items")
        .option("outer", outer)
        .option("pushdown", pushdown)
        .option("batchSize", 37)
        .load(path);
  }

  /**
   * The rows; or Spark's name for the error. The two zeros are equal, and either may be a minimum.
   */
  private static List<String> outcome(String query) {
    Dataset<Row> frame = SPARK.sql(query);
    try {
      return TestSpark.sorted(frame).stream()
          .map(row -> row.replaceAll("-0\\.0\\b", "0.0"))
          .sorted()
          .toList();
    } catch (ArithmeticException e) {
      return List.of(((SparkThrowable) e).getCondition());
    }
  }

  private String aggregate() {
    return switch (random.nextInt(5)) {
      case 0 -> any("count(*)", "count(items.s)", "count(items.d)", "count(DISTINCT items.i)");
      case 1 ->
          any("min(", "max(")
              + any(
                  "items.s",
                  "items.d",
                  "items.m",
                  "items.w",
                  "items.day",
                  "items.b",
                  "items.big",
                  "name")
              + ")";
      case 2 -> any("sum(", "avg(") + any("items.m", "items.w", "items.i", "items.f") + ")";
      default -> any("sum(", "avg(", "min(", "max(") + number(2) + ")";
    };
  }

  /** Its values are small multiples of a power of two, so sums do not depend on their order. */
  private String number(int depth) {
    return switch (random.nextInt(depth == 0 ? 2 : 7)) {
      case 0, 1 -> any("items.i", "items.d", "items.f", "id", "2", "0.5d");
      case 2, 3 -> "(" + number(depth - 1) + any(" + ", " - ", " * ") + number(depth - 1) + ")";
      case 4 ->
          any("abs(%s)", "(- %s)", "(%s / 4)", "(%s %% 3)", "coalesce(items.i, %s)")
              .formatted(number(depth - 1));
      default ->
          "CASE WHEN "
              + condition(0)
              + " THEN "
              + number(depth - 1)
              + any("", " ELSE " + number(depth - 1))
              + " END";
    };
  }

  private String condition(int depth) {
    String operator = any(" = ", " <> ", " < ", " <= ", " > ", " >= ", " <=> ");
    return switch (random.nextInt(depth == 0 ? 6 : 10)) {
      case 0 -> number(depth) + operator + number(depth);
      case 1 -> "items.s" + operator + any("'a'", "'b2'", "name", "''");
      case 2 ->
          any("items.d", "items.m", "items.w", "id")
              + operator
              + any("0", "1.5", "77", "double('NaN')");
      case 3 -> any("items.s", "items.i", "name", "items.b") + any(" IS NULL", " IS NOT NULL");
      case 4 ->
          any("items.s", "name")
              + any("", " NOT")
              + any(
                  " LIKE 'a%'", " LIKE '%a'", " LIKE '%1%'", " IN ('a', 'n1')", " IN ('é', null)");
      case 5 ->
          any(
              "items.b",
              "items.day > date '2024-02-01'",
              "items.d IN (0, 1.5, double('NaN'))",
              "items.i IN (1, -2, 3)");
      case 6 -> "NOT (" + condition(depth - 1) + ")";
      default -> "(" + condition(depth - 1) + any(" AND ", " OR ") + condition(depth - 1) + ")";
    };
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
