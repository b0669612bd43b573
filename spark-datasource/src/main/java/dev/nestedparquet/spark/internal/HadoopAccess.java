package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.split.FileOpener;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** Reaches files through Hadoop's file systems. */
public record HadoopAccess(Broadcast<SerializableConfiguration> hadoop, Tolerance tolerance)
    implements FileAccess {
  public Configuration configuration() {
    return hadoop.value().value();
  }

  @Override
  public FileOpener opener() {
    return HadoopFile.opener(configuration(), tolerance);
  }

  /** The access that Spark's own reader has with these options. */
  public static HadoopAccess of(
      org.apache.spark.sql.SparkSession spark, Map<String, String> options) {
    Configuration hadoop = spark.sessionState().newHadoopConfWithOptions(Scala.map(options));
    return new HadoopAccess(
        HadoopBroadcasts.of(spark.sparkContext(), hadoop),
        Settings.ofSparksReader(spark, options).tolerance());
  }
}
