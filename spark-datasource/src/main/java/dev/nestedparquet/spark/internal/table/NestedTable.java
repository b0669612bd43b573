package dev.nestedparquet.spark.internal.table;

import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.rewrite.PlanScans;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/**
 * A relation of a set of files, as a Spark table.
 *
 * @param provisional whether the analyzer has yet to choose which nodes are joined
 */
public record NestedTable(FileSet files, Relation relation, boolean provisional)
    implements SupportsRead {
  public NestedTable(FileSet files, Relation relation) {
    this(files, relation, false);
  }

  /** The table as a leaf of a logical plan. */
  public DataSourceV2Relation plan() {
    return DataSourceV2Relation.create(this, Option.empty(), Option.empty());
  }

  public StructType structType() {
    return files.presentation().schema(relation.fields());
  }

  @Override
  public String name() {
    return "nested-parquet " + files;
  }

  @Override
  @SuppressWarnings("deprecation") // Before 4.1, Spark needs it. It makes columns() of it.
  public StructType schema() {
    return structType();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    if (provisional) {
      throw new NestedParquetException(
          "nested(...) cannot tell its nodes here. Name them with flatten => '...'.");
    }
    PlanScans.install(Classic.session(SparkSession.active()));
    return new NestedScanBuilder(files, relation);
  }

  @Override
  public String toString() {
    return name();
  }
}
