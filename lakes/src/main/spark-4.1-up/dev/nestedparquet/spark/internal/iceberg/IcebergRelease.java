package dev.nestedparquet.spark.internal.iceberg;

import org.apache.iceberg.Table;
import org.apache.iceberg.spark.SparkTableUtil;
import org.apache.iceberg.spark.TimeTravel;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/** What differs among Iceberg's libraries for the releases of Spark, for 4.1. */
final class IcebergRelease {
  /** The field of a partition that holds the schema to read, as JSON. */
  static final String PROJECTION_FIELD = "projectionString";

  private IcebergRelease() {}

  /** Takes a snapshot's id, a branch or a tag. */
  static SparkTable atVersion(Table table, String version) {
    return SparkTable.create(table, TimeTravel.version(version));
  }

  static SparkTable atTime(Table table, long micros) {
    return SparkTable.create(table, TimeTravel.timestampMicros(micros));
  }

  /** The head of the branch that the options or the session name, or else of the main one. */
  static SparkTable current(SparkSession spark, Table table, CaseInsensitiveStringMap options) {
    return SparkTable.create(
        table, SparkTableUtil.determineReadBranch(spark, table, null, options));
  }

  static LogicalPlan relation(SparkTable table, CaseInsensitiveStringMap options) {
    return DataSourceV2Relation.create(
        table, Option.empty(), Option.empty(), options, Option.empty());
  }
}
