package dev.nestedparquet.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/**
 * The one Spark that this module's tests share. Spark's own reader is left as it is, as their
 * oracle.
 */
public final class TestSpark {
  private static final SparkSession SESSION =
      SparkSession.builder()
          .master("local[2]")
          .config("spark.ui.enabled", "false")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.log.level", "OFF")
          .config("spark.sql.shuffle.partitions", "2")
          .config("spark.sql.warehouse.dir", "target/warehouse")
          .config("spark.sql.session.timeZone", "UTC")
          .withExtensions(new NestedParquetExtensions())
          .config("spark.nestedParquet.rewrite.enabled", "false")
          .getOrCreate();

  private TestSpark() {}

  /** A test that changes a setting takes {@code newSession()} of this. */
  public static SparkSession session() {
    return SESSION;
  }

  /** A new session on the same context, as a user has it who did not name the extension. */
  public static SparkSession withoutExtension() {
    // With no session to return, the builder makes one.
    Option<SparkSession> active = SparkSession.getActiveSession();
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    SparkSession spark = SparkSession.builder().getOrCreate();
    SparkSession.setDefaultSession(SESSION);
    SparkSession.setActiveSession(active.getOrElse(() -> SESSION));
    assertThat(spark.sessionState().planner().strategies().mkString())
        .doesNotContain("nestedparquet");
    return spark;
  }

  /** The rows as text, in an order of their own. */
  public static List<String> sorted(Dataset<Row> frame) {
    return frame.collectAsList().stream().map(Row::toString).sorted().toList();
  }

  /** Whether this Spark is of a release such as "4.0", or later. Some tests run on each. */
  public static boolean isAtLeast(String release) {
    return SESSION.version().compareTo(release) >= 0;
  }
}
