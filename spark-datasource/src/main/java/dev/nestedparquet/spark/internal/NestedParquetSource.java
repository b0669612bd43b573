package dev.nestedparquet.spark.internal;

import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The format {@code nested-parquet}. */
public final class NestedParquetSource implements TableProvider, DataSourceRegister {
  /** Spark asks one instance for the schema and then for the table; both must be of one listing. */
  private @Nullable NestedTable inferred;

  @Override
  public String shortName() {
    return "nested-parquet";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = open(options.asCaseSensitiveMap());
    return inferred.structType();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    NestedTable table = inferred == null ? open(options) : inferred;
    inferred = null;
    return table;
  }

  private static NestedTable open(Map<String, String> options) {
    ReadOptions parsed = new ReadOptions(options);
    FileSet files = FileSet.open(SparkSession.active(), parsed.paths(), options);
    return new NestedTable(files, parsed.relation(files.root()));
  }
}
