package dev.nestedparquet.spark.lakes;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.iceberg.expressions.Literal;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.types.DataType;

/** The history of an Iceberg table. Its version decides how deleted rows are recorded. */
final class IcebergHistory extends History {
  private final int formatVersion;
  private final List<String> unusedPartitionFields =
      new ArrayList<>(List.of("region", "bucket(2, id)", "truncate(200, id)"));

  IcebergHistory(String table, int formatVersion, Random random) {
    super(table, random);
    this.formatVersion = formatVersion;
    run(
        """
        CREATE TABLE %s (%s) USING iceberg TBLPROPERTIES (
          'format-version' = '%d', 'write.delete.mode' = 'merge-on-read', 'write.update.mode' = '%s',
          'write.parquet.row-group-size-bytes' = '2000', 'write.parquet.page-row-limit' = '20',
          'read.split.target-size' = '8000', 'read.split.open-file-cost' = '1000')""",
        table, COLUMNS, formatVersion, pick(List.of("merge-on-read", "copy-on-write")));
    append();
  }

  @Override
  List<Runnable> ownChanges() {
    List<Runnable> changes =
        new ArrayList<>(List.of(this::repartition, this::compact, this::deleteByEquality));
    if (formatVersion >= 3) {
      changes.add(this::addDefault);
    }
    return changes;
  }

  @Override
  List<String> widerTypes(DataType type) {
    return switch (type.simpleString()) {
      case "int" -> List.of("bigint");
      case "float" -> List.of("double");
      case "decimal(6,2)" -> List.of("decimal(12, 2)", "decimal(24, 2)");
      default -> List.of();
    };
  }

  @Override
  long version() {
    return Lake.iceberg(table).currentSnapshot().snapshotId();
  }

  private void repartition() {
    if (!unusedPartitionFields.isEmpty()) {
      run(
          "ALTER TABLE %s ADD PARTITION FIELD %s",
          table, unusedPartitionFields.remove(random.nextInt(unusedPartitionFields.size())));
    }
    append();
  }

  private void compact() {
    run(
        "CALL ice.system.rewrite_data_files(table => '%s', options => map('rewrite-all', 'true'))",
        table);
  }

  private void deleteByEquality() {
    List<Long> ids = random.longs(30, 0, nextId).boxed().toList();
    statements.add("Delete by equality the ids " + ids);
    EqualityDeletes.commit(table, "id", ids);
  }

  private void addDefault() {
    String struct = anyStruct();
    String name = newName();
    statements.add("Add " + struct + name + " with a default");
    String parent = struct.isEmpty() ? null : struct.substring(0, struct.indexOf('.'));
    boolean text = random.nextBoolean();
    Lake.iceberg(table)
        .updateSchema()
        .addColumn(
            parent,
            name,
            text ? Types.StringType.get() : Types.IntegerType.get(),
            text ? Literal.of("s1") : Literal.of(7))
        .commit();
    Lake.sql("REFRESH TABLE %s", table);
  }
}
