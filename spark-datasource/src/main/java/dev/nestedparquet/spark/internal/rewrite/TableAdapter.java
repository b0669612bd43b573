package dev.nestedparquet.spark.internal.rewrite;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.SparkPlan;

/** The code that calls a table format's library. {@link TableFormat} loads it if it links. */
public interface TableAdapter {
  /** See {@link TableFormat#replace}. */
  ForeignScan replace(SparkPlan scan, boolean anyOrder);

  /** See {@link TableFormat#load}. */
  Dataset<Row> load(
      org.apache.spark.sql.SparkSession spark, String folder, Map<String, String> options);
}
