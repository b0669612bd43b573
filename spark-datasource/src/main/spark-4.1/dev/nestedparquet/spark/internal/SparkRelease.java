package dev.nestedparquet.spark.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sample;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.datasources.PartitioningAwareFileIndex;
import org.apache.spark.sql.execution.streaming.runtime.MetadataLogFileIndex;
import org.apache.spark.sql.execution.streaming.sinks.FileStreamSink;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimeType;
import scala.Option;

/** What differs from one release of Spark to the next, for 4.1. */
public final class SparkRelease {
  static final String NAME = "4.1";

  /** The listing of a folder that a stream has written. */
  public static final Class<?> STREAM_LISTING = MetadataLogFileIndex.class;

  private SparkRelease() {}

  static boolean isWrittenByStream(List<String> paths, Configuration hadoop, SQLConf settings) {
    return FileStreamSink.hasMetadata(Scala.seq(paths), hadoop, settings);
  }

  static PartitioningAwareFileIndex streamListing(
      SparkSession spark, Path folder, Map<String, String> options, Option<StructType> schema) {
    return new MetadataLogFileIndex(spark, folder, Scala.map(options), schema);
  }

  /** The type of a time of day, which Spark has from 4.1 on. */
  static Optional<DataType> timeType() {
    return Optional.of(new TimeType(TimeType.MICROS_PRECISION()));
  }

  static boolean isTime(DataType type) {
    return type instanceof TimeType;
  }

  public static boolean isTrySum(Sum sum) {
    return sum.evalContext().evalMode().equals(EvalMode.TRY());
  }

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
    return new Sample(0, fraction, false, 0, rows);
  }
}
