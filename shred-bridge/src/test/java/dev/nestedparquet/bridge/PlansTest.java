package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Spark runs for a program. {@code -Dgolden.update} rewrites the golden plans. */
class PlansTest {
  private static final String NESTED_TO_NESTED =
      Cases.load("core").stream()
          .filter(example -> example.title().equals("core nested-to-nested"))
          .findFirst()
          .orElseThrow()
          .program();

  @Test
  void nestedToNestedReadsOnlyItsColumnsAndShufflesNothing() throws IOException {
    Result result = TestSpark.run(NESTED_TO_NESTED);
    String physical = physical(result.toDF());
    assertThat(physical)
        .contains("BatchAggregate", "BatchRunLookup")
        .doesNotContain("Local", "hashpartitioning", "Sort", "city", "balance");
    result
        .shredded()
        .values()
        .forEach(rows -> assertThat(physical(rows)).doesNotContain("hashpartitioning"));

    Path golden = Path.of("src/test/resources/plans/nested-to-nested.txt");
    String actual = result.explain() + "\n== Spark's operators ==\n" + operators(physical);
    if (System.getProperty("golden.update") != null) {
      Files.createDirectories(golden.getParent());
      Files.writeString(golden, actual);
    }
    assertThat(actual).isEqualToNormalizingNewlines(Files.readString(golden));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select u.name from u in Users where some a at i in u.followers, b at j in u.followers : i < j && a == b",
        "select count(select c from c in p.comments where all r in p.reactions : r.userId != c.userId)"
            + " from u in Users, p in u.posts",
        "select first(select p.text from p in u.posts order by count(p.comments) desc, p.text) from u in Users",
        "for u in Users union let ids := u.followers ++ (select c.userId from p in u.posts, c in p.comments) in"
            + " {(n := count(dedup(ids)), ids := ids)}",
        "for u in Users union for f in u.followers union {(f := f, posts := for p in u.posts union if p.text != string(f) then"
            + " {(f := f, who := for c in p.comments union {c.userId})})}"
      })
  void workWithinARecordStaysInItsSplit(String program) {
    Result result = TestSpark.run(program);
    assertThat(physical(result.toDF())).doesNotContain("Exchange");
    assertThat(Table.interpret(program, Cases.inputs()).matches(TestSpark.rows(result))).isTrue();
  }

  @Test
  void anotherSessionCanRunAResult() {
    Result result = TestSpark.run(NESTED_TO_NESTED);
    Dataset<Row> elsewhere = TestSpark.session().range(1).crossJoin(result.toDF()).drop("id");
    assertThat(physical(elsewhere)).doesNotContain("LocalJoin", "BatchRunLookup");
    assertThat(Table.interpret(NESTED_TO_NESTED, Cases.inputs()).matches(TestSpark.rows(elsewhere)))
        .isTrue();
  }

  @Test
  void aJoinThatIsNotBroadcastGivesTheSameRows() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    Result result =
        Nrc.on(spark)
            .input("Customers", TestSpark.file("Customers"))
            .input("Parts", TestSpark.file("Parts"))
            .run(NESTED_TO_NESTED);
    assertThat(physical(result.toDF())).contains("hashpartitioning");
    assertThat(Table.interpret(NESTED_TO_NESTED, Cases.inputs()).matches(TestSpark.rows(result)))
        .isTrue();
  }

  @Test
  void longRunsAndManyMatchesAgreeWithSpark() {
    SparkSession spark = TestSpark.session();
    String path = TestSpark.folder("long").toString();
    spark
        .range(0, 9, 1, 3)
        .selectExpr("id", "transform(sequence(1, 3000), i -> nullif(i % 50, id)) AS keys")
        .write()
        .parquet(path);
    Dataset<Row> values = spark.range(200).selectExpr("id % 40 AS k", "id AS v");
    Result result =
        Nrc.on(spark)
            .input("R", path)
            .input("V", values)
            .run(
                "select (id := r.id, k := t.k, v := t.v) from r in R,"
                    + " t in sumBy[k; v](select (k := k, v := x.v) from k in r.keys, x in small(V) where x.k == k)");
    Dataset<Row> expected =
        spark
            .read()
            .parquet(path)
            .selectExpr("id", "explode(keys) AS key")
            .selectExpr("id", "CAST(key AS BIGINT) AS k")
            .join(values, "k")
            .groupBy("id", "k")
            .sum("v");
    assertThat(physical(result.toDF())).contains("BatchJoin", "BatchAggregate");
    assertThat(TestSpark.rows(result))
        .containsExactlyInAnyOrderElementsOf(TestSpark.rows(expected));
  }

  @Test
  void aJoinKeyThatCouldFailAndDoesNotNeedsNoProduct() {
    Result result =
        TestSpark.run(
            "select (a.name, b.name) from a in Users, b in Users where a.userId + 1 == b.userId");
    assertThat(physical(result.toDF()))
        .contains("Join")
        .doesNotContain("NestedLoop", "Cartesian", "Union");
  }

  @Test
  void aGroupingWithTwoReadersIsComputedOnce() {
    String program =
        "let sizes := (select count(u) from u in Users group by n := count(u.posts)) in (count(sizes), count(select s from s in sizes where s == 1))";
    assertThat(TestSpark.run(program).explain()).contains("stage");
    assertThat(
            Table.interpret(program, Cases.inputs())
                .matches(TestSpark.rows(TestSpark.run(program))))
        .isTrue();
  }

  @Test
  void aRangeIsNoProductWhereAnEqualityTiesIt() {
    Result picked =
        TestSpark.run(
            "select u.name from u in Users, i in range(u.userId * 1000000000000) where u.userId == i");
    assertThat(picked.explain()).doesNotContain("Range");
    assertThat(TestSpark.rows(picked)).hasSameSizeAs(TestSpark.rows(TestSpark.run("Users")));
    Result joined =
        TestSpark.run("select u.name from u in Users, i in range(5000) where u.userId == i % 7");
    assertThat(joined.explain()).contains("Join").doesNotContain("Product");
  }

  @Test
  void leavesTheUsersSessionAsItWas() {
    SparkSession spark = TestSpark.session().newSession();
    var settings = spark.conf().getAll();
    TestSpark.rows(
        Nrc.on(spark)
            .input("Users", TestSpark.file("Users"))
            .run("repeat n := count(Users) step n + 1 limit 1"));
    assertThat(spark.conf().getAll()).isEqualTo(settings);
    assertThat(spark.experimental().extraStrategies().isEmpty()).isTrue();
  }

  @Test
  void overflowFailsInASessionWithoutAnsiMode() {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set("spark.sql.ansi.enabled", false);
    Result result = Nrc.on(spark).run("for i in range(3) union {9223372036854775807 + i}");
    assertThatThrownBy(() -> TestSpark.rows(result)).hasMessageContaining("overflow");
  }

  private static String physical(Dataset<Row> rows) {
    return rows.queryExecution().executedPlan().toString();
  }

  /** The tree of operator names, with what each scan reads. */
  private static String operators(String physical) {
    return physical
        .lines()
        .filter(line -> !line.contains("Project") && !line.contains("AdaptiveSparkPlan"))
        .map(
            line ->
                line.replaceAll("^([ :+-]*\\w+).*?(ReadSchema: \\S+.*?>|$).*", "$1 $2")
                    .replaceAll("_\\d+:", ":")
                    .stripTrailing())
        .collect(Collectors.joining("\n", "", "\n"));
  }
}
