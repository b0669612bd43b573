package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.schema.NestedParquetException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.util.Utils;

/**
 * The table formats whose files we read. Their libraries may be absent, so this class knows them by
 * name alone.
 */
public enum TableFormat {
  ICEBERG(
      "Iceberg",
      "org.apache.iceberg.spark.",
      "source.SparkTable",
      "dev.nestedparquet.spark.internal.iceberg.IcebergAdapter"),
  DELTA(
      "Delta",
      "org.apache.spark.sql.delta.",
      "DeltaLog",
      "dev.nestedparquet.spark.internal.delta.DeltaAdapter");

  private final String title;
  private final String prefix;
  private final String landmark;
  private final String adapterName;

  /**
   * Describes a library.
   *
   * @param prefix that of the names of its classes
   * @param landmark the rest of the name of a class that every release has
   */
  TableFormat(String title, String prefix, String landmark, String adapterName) {
    this.title = title;
    this.prefix = prefix;
    this.landmark = landmark;
    this.adapterName = adapterName;
  }

  /** The format that reads a leaf of a logical plan. */
  public static Optional<TableFormat> of(LogicalPlan leaf) {
    if (leaf instanceof DataSourceV2Relation relation) {
      return owning(relation.table());
    } else if (leaf instanceof DataSourceV2ScanRelation relation) {
      return owning(relation.scan());
    }
    return leaf instanceof LogicalRelation logical
            && logical.relation() instanceof HadoopFsRelation files
        ? owning(files.fileFormat())
        : Optional.empty();
  }

  /** The format that reads a leaf of a physical plan. */
  public static Optional<TableFormat> of(SparkPlan leaf) {
    if (leaf instanceof BatchScanExec source) {
      return owning(source.scan());
    }
    return leaf instanceof FileSourceScanExec scan
        ? owning(scan.relation().fileFormat())
        : Optional.empty();
  }

  private static Optional<TableFormat> owning(Object reader) {
    String name = reader.getClass().getName();
    return Arrays.stream(values()).filter(format -> name.startsWith(format.prefix)).findFirst();
  }

  /** Whether some release of the library is there. */
  public boolean isPresent() {
    return Utils.getContextOrSparkClassLoader()
            .getResource((prefix + landmark).replace('.', '/') + ".class")
        != null;
  }

  /**
   * Our scan in place of one of the format's.
   *
   * @param anyOrder whether tasks may share row groups, which changes the rows of each
   * @throws Declined unless it gives the very same rows
   */
  public ForeignScan replace(SparkPlan scan, boolean anyOrder) {
    try {
      return adapter().replace(scan, anyOrder);
    } catch (NestedParquetException refusal) {
      throw new Declined("the scan does not read the table: " + refusal.getMessage());
    }
  }

  /**
   * The table in a folder, through the format's own reader.
   *
   * @throws Declined if we do not link with this release of the library
   */
  public Dataset<Row> load(
      org.apache.spark.sql.SparkSession spark, String folder, Map<String, String> options) {
    return adapter().load(spark, folder, options);
  }

  private TableAdapter adapter() {
    return Adapters.load(adapterName, title);
  }

  @Override
  public String toString() {
    return title;
  }
}
