package dev.nestedparquet.spark.internal;

import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sample;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.LogicalRDD;
import scala.Option;

/** What differs from one release of Spark to the next, for 4.2. */
public final class SparkRelease {
  static final String NAME = "4.2";

  private SparkRelease() {}

  /** Whether a floor or a ceiling that no long holds is an error, as it can be from 4.3 on. */
  public static boolean failsOnOverflow(Expression rounding) {
    return false;
  }

  /** A leaf of a logical plan that reads rows in no order. */
  public static LogicalPlan leaf(
      SparkSession spark,
      List<Attribute> output,
      RDD<InternalRow> rows,
      Partitioning partitioning,
      Statistics statistics) {
    return new LogicalRDD(
        Scala.seq(output),
        rows,
        partitioning,
        Scala.seq(List.of()),
        false,
        Option.empty(),
        (org.apache.spark.sql.classic.SparkSession) spark,
        Option.apply(statistics),
        Option.empty());
  }

  /** About this fraction of the rows, drawn with a fixed seed. */
  public static LogicalPlan sample(LogicalPlan rows, double fraction) {
    return new Sample(0, fraction, false, Option.apply(0L), rows, Sample.apply$default$6());
  }
}
