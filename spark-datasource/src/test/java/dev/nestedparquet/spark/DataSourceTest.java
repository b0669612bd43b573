package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataSourceTest {
  private static final SparkSession SPARK = TestSpark.session().newSession();
  @TempDir static Path folder;
  private static String users;

  /** User i has i followers and 3 - i posts; post j has j comments. */
  private static Dataset<Row> users() {
    return SPARK
        .range(0, 4, 1, 2)
        .selectExpr(
            "id",
            "slice(array(7, 8, 9), 1, id) AS followers",
            """
            transform(slice(array(0, 1, 2), 1, 3 - id), j -> named_struct(
              'text', concat('p', id, j),
              'comments', transform(slice(array(0, 1), 1, j), k -> named_struct('by', k, 'text', 'fun')))) AS posts
            """);
  }

  @BeforeAll
  static void write() {
    users = folder.resolve("users").toString();
    users().write().parquet(users);
    SPARK.conf().set("spark.sql.adaptive.enabled", false);
  }

  private static DataFrameReader reader() {
    return SPARK.read().format("nested-parquet");
  }

  @Test
  void relationsHaveTheirColumnsAndKeys() {
    assertThat(reader().load(users).schema().catalogString())
        .isEqualTo("struct<id:bigint,_sk:bigint>");
    assertThat(
            reader()
                .option("NODE", "posts.comments")
                .option("keyPrefix", "k_")
                .load(users)
                .schema()
                .catalogString())
        .isEqualTo("struct<by:int,text:string,k_sk:bigint,k_ak0:bigint,k_ak1:bigint,k_pos:int>");
    assertThat(reader().option("flatten", "posts").load(users).schema().catalogString())
        .isEqualTo("struct<id:bigint,posts:struct<text:string,_sk:bigint,_pos:int>,_sk:bigint>");
  }

  @Test
  void aFlatteningIsAnExplodeWhateverIsSelected() {
    Dataset<Row> ours =
        reader()
            .option("flatten", "followers, posts.comments")
            .option("outer", "TRUE")
            .load(users + "/*.parquet");
    Dataset<Row> theirs =
        users()
            .selectExpr("id", "posts", "explode_outer(followers) AS f")
            .selectExpr("id", "f", "explode_outer(posts) AS p")
            .selectExpr("id", "f", "p.text", "posexplode_outer(p.comments)");

    assertThat(
            TestSpark.sorted(
                ours.select("id", "followers.value", "posts.text", "posts.comments._pos")))
        .isEqualTo(TestSpark.sorted(theirs.drop("col")));
    assertThat(ours.select("id").collectAsList()).hasSize((int) theirs.count());
    assertThat(ours.count()).isEqualTo(theirs.count());
  }

  @Test
  void theKeysOfOneListingAgreeWhileItsFolderGrows() throws IOException {
    Path growing = folder.resolve("growing");
    users().write().parquet(growing.toString());
    NestedParquet pinned = NestedParquet.open(SPARK, growing.toString());
    Dataset<Row> posts = pinned.node("posts");
    try (Stream<Path> files = Files.list(growing)) {
      Files.copy(
          files.filter(file -> file.toString().endsWith(".parquet")).findAny().orElseThrow(),
          growing.resolve("a.parquet"));
    }
    Dataset<Row> comments = pinned.node("posts.comments");

    assertThat(
            TestSpark.sorted(
                posts
                    .join(comments, posts.col("_sk").equalTo(comments.col("_ak1")))
                    .select(posts.col("text"), comments.col("by"))))
        .containsExactly("[p01,0]", "[p02,0]", "[p02,1]", "[p11,0]")
        .isEqualTo(
            TestSpark.sorted(
                pinned.flatten("posts.comments").select("posts.text", "posts.comments.by")));
    assertThat(pinned.flattenOuter("posts").count()).isEqualTo(7);
    assertThat(pinned.root().count()).isEqualTo(4);
    assertThat(reader().load(growing.toString()).count()).isEqualTo(6);
  }

  @Test
  void explainShowsTheJoinTreeAndWhatWasPushed() {
    Dataset<Row> frame =
        reader()
            .option("flatten", "posts.comments")
            .load(users)
            .where("posts.comments.by > 0")
            .select("id")
            .limit(5);
    SparkPlan plan = frame.queryExecution().executedPlan();

    assertThat(plan.toString())
        .contains(
            "join(sk = ak0, <root>, posts.comments)",
            "PushedFilters: [(posts.comments.by > 0)]",
            "PushedLimit: 5",
            "ReadSchema: struct<id:bigint>",
            "BatchToRows");
    assertThat(frame.collectAsList()).hasToString("[[0]]");
    // The second file has no comment, so its page of ids is not needed.
    assertThat(plan.collectLeaves().head().metrics().apply("pagesRead").value()).isEqualTo(3);
  }

  @Test
  void scansThatDifferShareNoExchange() {
    Dataset<Row> posts = reader().option("flatten", "posts").load(users);
    Dataset<Row> followers = reader().option("flatten", "followers").load(users);
    Dataset<Row> all =
        Stream.of(posts, followers, followers.where("followers.value > 8"))
            .map(rows -> rows.groupBy("id").count())
            .reduce(Dataset::union)
            .orElseThrow();

    assertThat(TestSpark.sorted(all))
        .containsExactly("[0,3]", "[1,1]", "[1,2]", "[2,1]", "[2,2]", "[3,1]", "[3,3]");
  }

  @Test
  void theEstimateCoversTheRowsOfTheFlattening() {
    Dataset<Row> posts = reader().option("flatten", "posts").load(users);
    assertThat(posts.queryExecution().optimizedPlan().stats().rowCount().get().longValue())
        .isBetween(posts.count(), 2 * posts.count());
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          SELECT count(*) FROM nested($)                                                       | [4]
          SELECT count(posts.text) FROM nested($)                                              | [6]
          SELECT posts.text FROM nested($) WHERE posts.comments.text LIKE '%fun%' AND id = 0   | [p01] [p02] [p02]
          SELECT count(*) FROM (SELECT * FROM nested($))                                       | [1]
          SELECT count(*) FROM (SELECT posts FROM nested($))                                   | [4]
          SELECT count(*) FROM (SELECT u.posts.text, followers.* FROM nested($) u)             | [4]
          WITH t AS (SELECT id, followers.value FROM nested($)) SELECT count(id) FROM t        | [6]
          SELECT id FROM nested($) ORDER BY posts.text                                         | [0] [0] [0] [1] [1] [2]
          SELECT max(r) FROM (SELECT row_number() OVER (ORDER BY posts.text) r FROM nested($)) | [6]
          SELECT count(a.posts.text) FROM nested($) a JOIN nested($) b USING (id)              | [6]
          SELECT id FROM nested($) GROUP BY id HAVING count(followers.value) > 2               | [3]
          SELECT id FROM nested($) u WHERE EXISTS (SELECT 1 FROM VALUES ('p20') v(t) WHERE t = u.posts.text) | [2]
          SELECT (SELECT count(followers.value) FROM nested($))                                | [6]
          SELECT count(*), count(posts.text) FROM nested($, outer => true)                     | [7,6]
          SELECT count(*) FROM nested($, node => 'posts.comments')                             | [4]
          SELECT count(id) FROM nested($, flatten => 'followers')                              | [6]
          """)
  void theFunctionFlattensTheNodesThatTheStatementNames(String sql, String rows) {
    assertThat(String.join(" ", TestSpark.sorted(SPARK.sql(sql.replace("$", "'" + users + "'")))))
        .isEqualTo(rows);
  }

  @Test
  void theFunctionsRowsDoNotDependOnPruning() {
    SparkSession unpruned = SPARK.newSession();
    unpruned.conf().set("spark.sql.optimizer.nestedSchemaPruning.enabled", false);
    unpruned.sql("CREATE TEMPORARY VIEW texts AS SELECT posts.text FROM nested('" + users + "')");

    assertThat(unpruned.table("texts").collectAsList()).hasSize(6);
    assertThat(unpruned.table("texts").count()).isEqualTo(6);
  }

  @Test
  void badRequestsNameThemselvesAndTheNearestKnown() {
    assertRefused(() -> reader().option("node", "post").load(users), "'post'", "'posts'");
    assertRefused(
        () -> reader().option("flatten", "posts,folowers").load(users),
        "'folowers'",
        "'followers'");
    assertRefused(() -> reader().option("flaten", "posts").load(users), "'flaten'", "'flatten'");
    assertRefused(
        () -> reader().option("flatten", "posts").option("outer", "ture").load(users),
        "outer",
        "'ture'",
        "'true'");
    assertRefused(
        () -> reader().option("flatten", "posts").option("node", "posts").load(users), "not both");
    assertRefused(() -> reader().option("outer", true).load(users), "needs the option flatten");
    assertRefused(() -> reader().option("batchSize", "0").load(users), "batchSize", "'0'");
    assertRefused(() -> reader().load(), "at least one");
    assertRefused(() -> reader().load(users + "/gone"), "gone", "no such file");
    assertRefused(
        () -> SPARK.sql("SELECT * FROM nested('" + users + "', nodes => 'posts')"),
        "'nodes'",
        "'node'");

    String clashing = folder.resolve("clashing").toString();
    SPARK.range(1).toDF("_SK").write().parquet(clashing);
    assertRefused(() -> reader().load(clashing), "'_SK'", "keyPrefix");
    assertThat(reader().option("keyPrefix", "__").load(clashing).columns())
        .containsExactly("_SK", "__sk");
  }

  private static void assertRefused(ThrowingCallable request, String... parts) {
    assertThatThrownBy(request)
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContainingAll(parts);
  }
}
