package dev.nestedparquet.spark.internal;

import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.expressions.UserDefinedFunction;

/** What only a session can do that plans its own queries. In Spark 3.5, every session does. */
public final class Classic {
  private Classic() {}

  public static SparkSession session(SparkSession spark) {
    return spark;
  }

  public static Dataset<Row> dataFrame(SparkSession spark, LogicalPlan plan) {
    return Dataset.ofRows(spark, plan);
  }

  public static SparkSession cloneOf(SparkSession spark) {
    return spark.cloneSession();
  }

  /** Spark 3.5 isolates no session. */
  public static SparkSession cloneWithoutIsolation(SparkSession spark) {
    return spark.cloneSession();
  }

  public static int leafParallelism(SparkSession spark) {
    return spark.leafNodeDefaultParallelism();
  }

  /** Runs the body so that the tasks of its jobs see the session's settings. */
  public static <T> T withSettings(SparkSession spark, Supplier<T> body) {
    return spark.withActive(() -> SQLExecution.withSQLConfPropagated(spark, body::get));
  }

  public static Expression call(
      SparkSession spark, UserDefinedFunction function, Expression argument) {
    return function.apply(new Column(argument)).expr();
  }
}
