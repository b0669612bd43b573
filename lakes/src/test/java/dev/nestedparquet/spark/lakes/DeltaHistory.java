package dev.nestedparquet.spark.lakes;

import java.util.List;
import java.util.Random;
import org.apache.spark.sql.delta.DeltaLog;
import org.apache.spark.sql.types.DataType;

/** The history of a Delta table with deletion vectors, whose columns are mapped. */
final class DeltaHistory extends History {
  DeltaHistory(String table, String mapping, Random random) {
    super(table, random);
    run(
        """
        CREATE TABLE %s (%s) USING delta %s TBLPROPERTIES (
          'delta.columnMapping.mode' = '%s', 'delta.enableDeletionVectors' = 'true',
          'delta.enableTypeWidening' = 'true', 'delta.feature.timestampNtz' = 'supported')""",
        table, COLUMNS, pick(List.of("", "PARTITIONED BY (region)")), mapping);
    append();
  }

  @Override
  List<Runnable> ownChanges() {
    return List.of(this::repartition, () -> run("OPTIMIZE %s", table));
  }

  @Override
  List<String> widerTypes(DataType type) {
    if (Lake.SPARK.version().startsWith("3.")) {
      // Delta 3 widens only to int.
      return List.of();
    }
    return switch (type.simpleString()) {
      case "int" -> List.of("bigint", "double", "decimal(12, 2)");
      case "float" -> List.of("double");
      case "date" -> List.of("timestamp_ntz");
      case "decimal(6,2)" -> List.of("decimal(9, 3)", "decimal(24, 4)");
      default -> List.of();
    };
  }

  @Override
  long version() {
    return log().unsafeVolatileSnapshot().version();
  }

  private DeltaLog log() {
    return DeltaLog.forTable(Lake.SPARK, Lake.HOME.resolve("delta").resolve(table).toString());
  }

  /** Delta changes the partitions only by writing the table anew. */
  private void repartition() {
    boolean partitioned = log().unsafeVolatileSnapshot().metadata().partitionColumns().nonEmpty();
    statements.add(partitioned ? "Overwrite without partitions" : "Overwrite by region");
    Lake.SPARK
        .table(table)
        .write()
        .format("delta")
        .mode("overwrite")
        .option("overwriteSchema", true)
        .partitionBy(partitioned ? new String[0] : new String[] {"region"})
        .saveAsTable(table);
  }
}
