package dev.nestedparquet.stock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.bridge.Nrc;
import dev.nestedparquet.spark.NestedParquet;
import java.io.StringWriter;
import java.nio.file.Path;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Spark that has the jar of another release, and the extension on, runs as it does without. */
class WrongJarTest {
  private static final String ADVICE =
      "use nested-parquet-spark-" + System.getProperty("right.jar") + " in its place.";
  private static final StringWriter LOG = new StringWriter();

  @TempDir static Path folder;
  private static SparkSession spark;
  private static String path;

  @BeforeAll
  static void start() {
    WriterAppender appender = WriterAppender.newBuilder().setName("test").setTarget(LOG).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger("dev.nestedparquet.spark.internal.JarCheck");
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);

    spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .config("spark.sql.extensions", "dev.nestedparquet.spark.NestedParquetExtensions")
            .getOrCreate();
    path = folder.resolve("lists").toString();
    spark.sql("SELECT id, sequence(0, id) AS numbers FROM range(2)").write().parquet(path);
  }

  @Test
  void anExplodeGivesSparksRowsThroughSparksScan() {
    Dataset<Row> rows = spark.read().parquet(path).selectExpr("id", "explode(numbers)");

    assertThat(rows.collectAsList())
        .map(Row::toString)
        .containsExactlyInAnyOrder("[0,0]", "[1,0]", "[1,1]");
    assertThat(rows.queryExecution().executedPlan().toString())
        .contains("FileScan parquet")
        .doesNotContain("nested-parquet ");
  }

  @Test
  void oneWarningNamesTheRightJar() {
    assertThat(spark.newSession().sql("SELECT 1").count()).isEqualTo(1);

    assertThat(LOG.toString().lines()).singleElement().asString().contains(ADVICE);
  }

  @Test
  void noFunctionIsAdded() {
    assertThatThrownBy(() -> spark.sql("SELECT * FROM nested('" + path + "')"))
        .hasMessageContaining("UNRESOLVABLE_TABLE_VALUED_FUNCTION");
  }

  @Test
  void ourOwnWaysInFailWithTheSameSentence() {
    assertRefused(() -> spark.read().format("nested-parquet").load(path));
    assertRefused(() -> spark.read().format("nested-parquet").schema("id bigint").load(path));
    assertRefused(() -> NestedParquet.open(spark, path));
    assertRefused(() -> Nrc.on(spark));
  }

  private static void assertRefused(ThrowingCallable call) {
    assertThatThrownBy(call)
        .hasMessageEndingWith(ADVICE)
        .satisfies(refusal -> assertThat(LOG.toString()).startsWith(refusal.getMessage()));
  }
}
