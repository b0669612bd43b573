package dev.nestedparquet.spark.internal.table;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.JarCheck;
import dev.nestedparquet.spark.internal.ReadOptions;
import java.util.Map;
import java.util.Optional;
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
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    JarCheck.require();
    inferred = open(options.asCaseSensitiveMap(), Optional.empty());
    return inferred.structType();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    JarCheck.require();
    NestedTable table = inferred;
    inferred = null;
    if (table != null && table.structType().equals(schema)) {
      return table;
    }
    if (!schema.getFieldIndex(new ReadOptions(options).keyPrefix() + "sk").isDefined()) {
      return open(options, Optional.of(schema));
    }
    // With a key in it, this is the relation's own schema, which a catalog has kept.
    table = open(options, Optional.empty());
    if (!table.structType().catalogString().equals(schema.catalogString())) {
      throw new NestedParquetException(
          ("The files give the columns %s, not %s. To choose their types, give the schema of the"
                  + " files, with their lists and without keys.")
              .formatted(table.structType().catalogString(), schema.catalogString()));
    }
    return table;
  }

  private static NestedTable open(Map<String, String> options, Optional<StructType> given) {
    ReadOptions parsed = new ReadOptions(options);
    FileSet files = LakeTable.open(SparkSession.active(), parsed.paths(), options, given);
    return new NestedTable(files, parsed.relation(files.root()));
  }
}
