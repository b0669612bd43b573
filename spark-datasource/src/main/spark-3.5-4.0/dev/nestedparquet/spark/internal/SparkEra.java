package dev.nestedparquet.spark.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.execution.datasources.PartitioningAwareFileIndex;
import org.apache.spark.sql.execution.streaming.FileStreamSink;
import org.apache.spark.sql.execution.streaming.MetadataLogFileIndex;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** What changed with Spark 4.1, for 3.5 and 4.0. */
public final class SparkEra {
  /** The listing of a folder that a stream has written. */
  public static final Class<?> STREAM_LISTING = MetadataLogFileIndex.class;

  private SparkEra() {}

  static boolean isWrittenByStream(List<String> paths, Configuration hadoop, SQLConf settings) {
    return FileStreamSink.hasMetadata(Scala.seq(paths), hadoop, settings);
  }

  static PartitioningAwareFileIndex streamListing(
      SparkSession spark, Path folder, Map<String, String> options, Option<StructType> schema) {
    return new MetadataLogFileIndex(spark, folder, Scala.map(options), schema);
  }

  /** The type of a time of day, which Spark has from 4.1 on. */
  static Optional<DataType> timeType() {
    return Optional.empty();
  }

  static boolean isTime(DataType type) {
    return false;
  }

  public static boolean isTrySum(Sum sum) {
    return sum.evalMode().equals(EvalMode.TRY());
  }
}
