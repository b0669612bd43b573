package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.schema.NestedParquetException;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;
import org.apache.iceberg.spark.SparkReadConf;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.iceberg.util.SnapshotUtil;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** What differs among Iceberg's libraries for the releases of Spark, for 3.5 and 4.0. */
final class IcebergRelease {
  /** The field of a partition that holds the schema to read, as JSON. */
  static final String PROJECTION_FIELD = "expectedSchemaString";

  private IcebergRelease() {}

  /** Takes a snapshot's id, a branch or a tag. */
  static SparkTable atVersion(Table table, String version) {
    SnapshotRef named = table.refs().get(version);
    if (named != null) {
      return named.isBranch() ? atBranch(table, version) : atSnapshot(table, named.snapshotId());
    }
    for (Snapshot snapshot : table.snapshots()) {
      if (Long.toString(snapshot.snapshotId()).equals(version)) {
        return atSnapshot(table, snapshot.snapshotId());
      }
    }
    throw new NestedParquetException(
        "%s has no snapshot, branch or tag '%s'.".formatted(table.name(), version));
  }

  static SparkTable atTime(Table table, long micros) {
    return atSnapshot(table, SnapshotUtil.snapshotIdAsOfTime(table, Math.floorDiv(micros, 1000)));
  }

  /** The head of the branch that the options or the session name, or else of the main one. */
  static SparkTable current(SparkSession spark, Table table, CaseInsensitiveStringMap options) {
    return atBranch(table, new SparkReadConf(spark, table, options).branch());
  }

  private static SparkTable atBranch(Table table, @Nullable String branch) {
    return new SparkTable(table, branch, /* refreshEagerly= */ false);
  }

  private static SparkTable atSnapshot(Table table, Long id) {
    return new SparkTable(table, id, /* refreshEagerly= */ false);
  }

  static LogicalPlan relation(SparkTable table, CaseInsensitiveStringMap options) {
    return DataSourceV2Relation.create(table, Option.empty(), Option.empty(), options);
  }
}
