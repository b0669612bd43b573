package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.ProgramException;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.Table;
import dev.nestedparquet.spark.NestedParquetExtensions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.jdk.javaapi.CollectionConverters;

/** {@code nrc(...)} in SQL, in a session that is isolated as a server isolates its clients'. */
class TableFunctionTest {
  private static final String NESTED =
      """
      for u in Users union
        {(name := u.name,
          posts := for p in u.posts union
            {(text := p.text, likes := sum(for c in p.comments union {count(c.likes)}))})}
      """;
  private static final String LOOP =
      "select (id := u.userId, n := repeat n := u.userId step n * 2 while n < 4) from u in Users";

  private static SparkSession spark;

  @BeforeAll
  static void start() {
    TestSpark.file("Users");
    SparkSession.clearActiveSession();
    spark =
        SparkSession.builder()
            .withExtensions(new NestedParquetExtensions())
            .config("spark.sql.shuffle.partitions", 2)
            .create()
            .newSession();
  }

  @AfterAll
  static void leaveTheSharedSessionActive() {
    SparkSession.setActiveSession(TestSpark.session());
    SparkSession.setDefaultSession(TestSpark.session());
  }

  @Test
  void givesTheProgramsRowsWithoutAShuffle() {
    Dataset<Row> rows = sql("SELECT * FROM $", NESTED);
    assertThat(Table.interpret(NESTED, Cases.inputs()).matches(TestSpark.rows(rows))).isTrue();
    assertThat(shuffles(rows.queryExecution().toRdd())).isFalse();
    assertThat(shuffles(sql("SELECT DISTINCT name FROM $", NESTED).queryExecution().toRdd()))
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT count(*) FROM $",
        "SELECT posts.likes, name FROM $ WHERE size(posts) > 0",
        "SELECT p.text, sum(p.likes) FROM $ LATERAL VIEW explode(posts) AS p GROUP BY 1",
        "WITH r AS (SELECT * FROM $) SELECT a.name, b.name FROM r a JOIN r b ON size(a.posts) = size(b.posts)",
        "SELECT name FROM $ WHERE size(posts) = (SELECT max(size(posts)) FROM $)"
      })
  void standsWhereverATableDoes(String statement) {
    String stored = TestSpark.folder("nested").toString();
    TestSpark.run(NESTED).writeNested(stored);
    List<Object> expected =
        TestSpark.rows(TestSpark.session().sql(statement.replace("$", "parquet.`" + stored + "`")));
    assertThat(TestSpark.rows(sql(statement, NESTED)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void keepsTheOrderAndTheLanguagesRules() {
    String sorted = "select u.userId from u in Users order by u.userId desc";
    assertThat(TestSpark.rows(sql("SELECT * FROM $", sorted)))
        .isEqualTo(Table.interpret(sorted, Cases.inputs()).rows());
    SparkSession lenient = spark.newSession();
    lenient.conf().set("spark.sql.ansi.enabled", false);
    assertThatThrownBy(
            () ->
                lenient
                    .sql("SELECT * FROM nrc('select i + 9223372036854775807 from i in range(2)')")
                    .collect())
        .hasStackTraceContaining("overflow");
  }

  @Test
  void analysisAndExplainRunNoLoop() {
    String endless = "nrc('repeat n := 0 step n + 1 while n >= 0', maxSteps => 2)";
    Dataset<Row> rows = spark.sql("SELECT * FROM " + endless);
    assertThat(rows.schema().simpleString()).isEqualTo("struct<value:bigint>");
    assertThat(spark.sql("EXPLAIN FORMATTED SELECT * FROM " + endless).first().getString(0))
        .contains("Program", "loop over labels")
        .doesNotContain("has taken");
    Set<Integer> before = kept();
    assertThatThrownBy(rows::collect).hasMessageContaining("has taken 2 steps");
    assertThat(kept()).isSubsetOf(before);
  }

  @Test
  void aLoopsRowsAreKeptOnlyWhileADataFrameCanReadThem() throws InterruptedException {
    Set<Integer> before = kept();
    sql("SELECT * FROM $", LOOP).createOrReplaceTempView("looped");
    Table expected = Table.interpret(LOOP, Cases.inputs());
    List<Dataset<Row>> held = new ArrayList<>(List.of(spark.table("looped")));
    assertThat(expected.matches(TestSpark.rows(held.get(0)))).isTrue();
    Set<Integer> made = kept();
    made.removeAll(before);
    assertThat(made).isNotEmpty();
    System.gc();
    assertThat(expected.matches(TestSpark.rows(held.get(0)))).isTrue();

    held.clear();
    // Spark's listeners hold on to the last query until they have seen another.
    for (int tries = 0; tries < 100 && kept().stream().anyMatch(made::contains); tries++) {
      assertThat(spark.range(1).count()).isOne();
      System.gc();
      Thread.sleep(50);
    }
    assertThat(kept()).doesNotContainAnyElementsOf(made);
    assertThat(expected.matches(TestSpark.rows(spark.table("looped")))).isTrue();
  }

  @Test
  void theCacheServesTheSameCallOnTheSameFiles() {
    String path = TestSpark.folder("growing").toString();
    TestSpark.session().range(3).write().parquet(path);
    String query = "SELECT * FROM nrc('count(R)', R => '" + path + "')";
    Dataset<Row> cached = spark.sql(query).cache();
    try {
      assertThat(cached.first().getLong(0)).isEqualTo(3);
      assertThat(spark.sql(query).queryExecution().withCachedData().toString())
          .contains("InMemoryRelation");
      TestSpark.session().range(2).write().mode("append").parquet(path);
      assertThat(spark.sql(query).first().getLong(0)).isEqualTo(5);
    } finally {
      cached.unpersist(true);
    }
  }

  @Test
  void itsInputsAreNotOverwritten() {
    String outer = TestSpark.folder("outer").toString();
    TestSpark.run("{1}").writeNested(outer + "/day=1");
    Dataset<Row> rows =
        spark.sql("SELECT * FROM nrc('R', R => :path)", Map.of("path", outer + "/day=1"));
    Result result = Nrc.on(spark).input("T", rows).run("T");
    assertThatThrownBy(() -> result.writeNested(outer, SaveMode.Overwrite))
        .hasMessageContaining("day=1 lies inside it");
  }

  @Test
  void takesParametersAndStoredResults() {
    String stored = TestSpark.folder("stored").toString();
    TestSpark.run("{(ids := {1, 2})}").writeShredded(stored);
    Dataset<Row> rows =
        spark.sql(
            """
            SELECT * FROM nrc(
              'select (n + sum(r.ids), upper(s), count(a), year(d), real(x), isNull(z)) from r in `my input`',
              `my input` => :path,
              parameters => named_struct(
                'n', 4, 's', :text, 'a', array('b', null), 'd', DATE '2024-02-29', 'x', 1.25, 'z', null))
            """,
            Map.of("path", stored, "text", "it's \\ \"so\""));
    assertThat(TestSpark.rows(rows))
        .containsExactly(List.of(7L, "IT'S \\ \"SO\"", 2L, 2024L, 1.25, true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "nrc() | first argument",
        "nrc(A => 'a') | first argument",
        "nrc('1', 'a') | needs a name for 'a'",
        "nrc('1', A => 'a', A => 'b') | got A twice",
        "nrc('1', A => null) | not null",
        "nrc('1', A => uuid()) | takes constants",
        "nrc('1', n => 3) | n is of type INT",
        "nrc('1', maxSteps => 0) | at least 1",
        "nrc('1', parameters => named_struct('m', map(1, 2))) | m holds a value of type MAP",
        "nrc('1', parameters => named_struct('m', 1, 'm', 2)) | parameter m twice",
        "nrc('A', A => 'target/missing') | missing"
      })
  void refusesBadArguments(String call, String message) {
    assertThatThrownBy(() -> spark.sql("SELECT * FROM " + call)).hasMessageContaining(message);
  }

  @Test
  void aMistakeInTheProgramFailsTheAnalysis() {
    assertThatThrownBy(() -> sql("SELECT * FROM $", "select u.nmae from u in Users"))
        .isInstanceOf(ProgramException.class)
        .hasMessageContaining("did you mean 'name'?");
  }

  private static Dataset<Row> sql(String statement, String program) {
    return spark.sql(
        statement.replace("$", "nrc(:program, Users => :users)"),
        Map.of("program", program, "users", TestSpark.file("Users")));
  }

  private static boolean shuffles(RDD<?> rows) {
    return CollectionConverters.asJava(rows.dependencies()).stream()
        .anyMatch(parent -> parent instanceof ShuffleDependency || shuffles(parent.rdd()));
  }

  private static Set<Integer> kept() {
    return new HashSet<>(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).getPersistentRDDs().keySet());
  }
}
