package dev.nestedparquet.bridge.internal.sql;

import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.input.BoundProgram;
import dev.nestedparquet.bridge.internal.input.InputPaths;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * A program's result as a table. Two are equal if the same call found the same files, which lets
 * Spark's cache recognize a view that it has analyzed again.
 */
record ProgramTable(NrcArguments call, BoundProgram program)
    implements SupportsRead, InputPaths.OfProgram {
  /** Some of the table's columns, each of them whole. {@link ProgramExec} reads it. */
  record Columns(ProgramTable table, StructType readSchema) implements Scan {}

  @Override
  public String name() {
    return "nrc(" + String.join(", ", call.paths().keySet()) + ")";
  }

  @Override
  public Collection<String> inputPaths() {
    return call.paths().values();
  }

  StructType structType() {
    return LanguageTypes.schemaOf(program.type());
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
    return new SupportsPushDownRequiredColumns() {
      private StructType wanted = structType();

      @Override
      public void pruneColumns(StructType required) {
        List<String> names = List.of(required.fieldNames());
        wanted =
            new StructType(
                Arrays.stream(structType().fields())
                    .filter(field -> names.contains(field.name()))
                    .toArray(StructField[]::new));
      }

      @Override
      public Scan build() {
        return new Columns(ProgramTable.this, wanted);
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ProgramTable table
        && call.equals(table.call)
        && program.inputs().equals(table.program.inputs());
  }

  @Override
  public int hashCode() {
    return call.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }
}
