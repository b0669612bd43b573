package dev.nestedparquet.spark.internal.delta;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.spark.internal.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.execution.datasources.parquet.ParquetUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Pairs the fields of a Delta table with the physical names and ids that its files have. */
final class ColumnMapping {
  private final Map<FieldPath, Integer> ids = new HashMap<>();
  private final Map<FieldPath, List<String>> names = new HashMap<>();

  private ColumnMapping() {}

  /** Takes a schema, and the one of the same shape that Delta would give to Spark's reader. */
  static FieldIds of(StructType logical, StructType physical, Settings settings) {
    ColumnMapping mapping = new ColumnMapping();
    mapping.visit(FieldPath.ROOT, logical, physical);
    FieldIds used = settings.fieldIds(mapping.ids);
    return settings.asInSparksReader(new FieldIds(used.ids(), mapping.names, used.withoutIds()));
  }

  private void visit(FieldPath path, DataType logical, DataType physical) {
    if (logical instanceof StructType struct) {
      for (int i = 0; i < struct.size(); i++) {
        field(path, struct.fields()[i], ((StructType) physical).fields()[i]);
      }
    } else if (logical instanceof ArrayType array) {
      DataType element = array.elementType();
      visit(
          element instanceof StructType ? path : path.child("value"),
          element,
          ((ArrayType) physical).elementType());
    } else if (logical instanceof MapType map) {
      visit(path.child("key"), map.keyType(), ((MapType) physical).keyType());
      visit(path.child("value"), map.valueType(), ((MapType) physical).valueType());
    }
  }

  private void field(FieldPath parent, StructField logical, StructField physical) {
    FieldPath path = parent.child(logical.name());
    if (ParquetUtils.hasFieldId(physical)) {
      ids.put(path, ParquetUtils.getFieldId(physical));
    }
    if (!physical.name().equals(logical.name())) {
      names.put(path, List.of(physical.name()));
    }
    visit(path, logical.dataType(), physical.dataType());
  }
}
