package dev.nestedparquet.spark.internal;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.RelationTimeTravel;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/** What only a session can do that plans its own queries. In Spark 3.5, every session does. */
public final class Classic {
  private Classic() {}

  public static SparkSession session(SparkSession spark) {
    return spark;
  }

  public static Dataset<Row> dataFrame(SparkSession spark, LogicalPlan plan) {
    return Dataset.ofRows(spark, plan);
  }

  /**
   * A table by its name, at the version or time that the options may give. Spark 3.5 passes over
   * those two options, so they become the clause that SQL has for them.
   */
  public static Dataset<Row> table(SparkSession spark, String name, Map<String, String> options) {
    Map<String, String> others = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    others.putAll(options);
    Option<String> version = Option.apply(others.remove("versionAsOf"));
    Option<Expression> time =
        Option.apply(others.remove("timestampAsOf"))
            .map(text -> Literal.create(text, DataTypes.StringType));
    if (version.isEmpty() && time.isEmpty()) {
      return spark.read().options(others).table(name);
    }
    LogicalPlan table =
        new UnresolvedRelation(
            UnresolvedAttribute.parseAttributeName(name),
            new CaseInsensitiveStringMap(others),
            /* isStreaming= */ false);
    return dataFrame(spark, new RelationTimeTravel(table, time, version));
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
