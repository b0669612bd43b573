package dev.nestedparquet.spark.internal;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.nio.file.Files;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.classic.ExpressionUtils;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.expressions.UserDefinedFunction;

/** What only a session can do that plans its own queries, which a Spark Connect client does not. */
public final class Classic {
  private Classic() {}

  /** Fails for a Spark Connect client. */
  public static SparkSession session(SparkSession spark) {
    return classic(spark);
  }

  public static Dataset<Row> dataFrame(SparkSession spark, LogicalPlan plan) {
    return org.apache.spark.sql.classic.Dataset.ofRows(classic(spark), plan);
  }

  /** A table by its name, at the version or time that the options may give. */
  public static Dataset<Row> table(SparkSession spark, String name, Map<String, String> options) {
    return spark.read().options(options).table(name);
  }

  public static SparkSession cloneOf(SparkSession spark) {
    return classic(spark).cloneSession();
  }

  /**
   * Clones the session, without artifact isolation if it has no artifacts. An isolated session has
   * its own class loader, and so compiles all generated code anew. Spark reads the setting while it
   * clones, so the first clone takes the setting and the second obeys it.
   */
  public static SparkSession cloneWithoutIsolation(SparkSession spark) {
    var user = classic(spark);
    var clone = user.cloneSession();
    if (Files.exists(user.artifactManager().artifactPath())) {
      return clone;
    }
    clone.conf().set("spark.sql.artifact.isolation.enabled", false);
    return clone.cloneSession();
  }

  public static int leafParallelism(SparkSession spark) {
    return classic(spark).leafNodeDefaultParallelism();
  }

  /** Runs the body so that the tasks of its jobs see the session's settings. */
  public static <T> T withSettings(SparkSession spark, Supplier<T> body) {
    return spark.withActive(() -> SQLExecution.withSQLConfPropagated(classic(spark), body::get));
  }

  public static Expression call(
      SparkSession spark, UserDefinedFunction function, Expression argument) {
    return classic(spark).expression(function.apply(ExpressionUtils.column(argument)));
  }

  private static org.apache.spark.sql.classic.SparkSession classic(SparkSession spark) {
    if (spark instanceof org.apache.spark.sql.classic.SparkSession classic) {
      return classic;
    }
    throw new NestedParquetException(
        Code.UNSUPPORTED,
        "This needs a classic Spark session. Over Spark Connect, use the format or SQL.");
  }
}
