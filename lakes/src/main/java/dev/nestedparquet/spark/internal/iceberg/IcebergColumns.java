package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.internal.FieldIds;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.rewrite.ForeignScan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.mapping.MappedField;
import org.apache.iceberg.mapping.NameMapping;
import org.apache.iceberg.mapping.NameMappingParser;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.spark.SparkUtil;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.TypeUtil;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.types.Types.NestedField;
import org.apache.iceberg.util.PartitionUtil;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.jspecify.annotations.Nullable;

/** Where the fields that a scan reads come from: a file, a partition's values, or a default. */
final class IcebergColumns {
  static final IcebergColumns NONE = new IcebergColumns(new Schema(), null);

  private static final Set<Type.TypeID> SCALARS =
      Set.of(
          Type.TypeID.BOOLEAN,
          Type.TypeID.INTEGER,
          Type.TypeID.LONG,
          Type.TypeID.FLOAT,
          Type.TypeID.DOUBLE,
          Type.TypeID.DECIMAL,
          Type.TypeID.DATE,
          Type.TypeID.TIMESTAMP,
          Type.TypeID.STRING,
          Type.TypeID.FIXED,
          Type.TypeID.BINARY);

  private static final Set<Integer> METADATA =
      Set.of(
          MetadataColumns.FILE_PATH.fieldId(),
          MetadataColumns.ROW_POSITION.fieldId(),
          MetadataColumns.SPEC_ID.fieldId());

  private final Schema projection;
  private final @Nullable NameMapping mapping;
  private final Map<FieldPath, Integer> ids = new HashMap<>();
  private final Map<FieldPath, List<String>> storedNames = new HashMap<>();
  private final Map<FieldPath, Constant> defaults = new HashMap<>();

  private IcebergColumns(Schema projection, @Nullable NameMapping mapping) {
    this.projection = projection;
    this.mapping = mapping;
    visit(FieldPath.ROOT, projection.asStruct());
  }

  /** Throws {@link Declined} if our scan does not read one of the fields. */
  static IcebergColumns of(Schema projection, Table table) {
    table.specs().values().forEach(spec -> requireStoredField(projection, spec));
    return new IcebergColumns(projection, nameMapping(table));
  }

  /** Iceberg's reader makes a struct of partition values alone even where the file has a null. */
  private static void requireStoredField(Schema projection, PartitionSpec spec) {
    Set<Integer> constant = spec.identitySourceIds();
    for (NestedField field : TypeUtil.indexById(projection.asStruct()).values()) {
      if (field.type() instanceof Types.StructType struct
          && !struct.fields().isEmpty()
          && struct.fields().stream().allMatch(child -> constant.contains(child.fieldId()))) {
        throw new Declined("it reads only partition values of the struct " + field.name());
      }
    }
  }

  /** What the fields are called in files that were imported without ids. */
  static @Nullable NameMapping nameMapping(Table table) {
    String json = table.properties().get(TableProperties.DEFAULT_NAME_MAPPING);
    return json == null ? null : NameMappingParser.fromJson(json);
  }

  FieldIds ids() {
    return new FieldIds(
        ids,
        storedNames,
        mapping == null ? FieldIds.WithoutIds.BY_POSITION : FieldIds.WithoutIds.BY_NAME);
  }

  Map<FieldPath, Constant> defaults() {
    return defaults;
  }

  ScanTerm term(Attribute column) {
    NestedField field = projection.asStruct().field(column.name());
    return field != null && field.fieldId() == MetadataColumns.ROW_POSITION.fieldId()
        ? new ScanColumn.RecordIndex()
        : ForeignScan.column(column.name(), column.dataType());
  }

  /** The columns that have one value in a task's whole file, which need not hold them. */
  Map<String, Constant> constants(FileScanTask task) {
    Map<Integer, ?> values = PartitionUtil.constantsMap(task, SparkUtil::internalToSpark);
    Map<String, Constant> constants = new HashMap<>();
    for (NestedField column : projection.columns()) {
      if (values.containsKey(column.fieldId())) {
        constants.put(column.name(), constant(column, values.get(column.fieldId())));
      }
    }
    return constants;
  }

  /** An element, a key and a value are found by their place, so only fields of structs have ids. */
  private void visit(FieldPath path, Type type) {
    if (type.isStructType()) {
      type.asStructType().fields().forEach(field -> field(path.child(field.name()), field));
    } else if (type.isListType()) {
      Type element = type.asListType().elementType();
      visit(element.isStructType() ? path : path.child("value"), element);
    } else if (type.isMapType()) {
      visit(path.child("key"), type.asMapType().keyType());
      visit(path.child("value"), type.asMapType().valueType());
    } else if (!SCALARS.contains(type.typeId())) {
      throw new Declined(path + " has the type " + type);
    }
  }

  private void field(FieldPath path, NestedField field) {
    if (MetadataColumns.isMetadataColumn(field.fieldId()) && !METADATA.contains(field.fieldId())) {
      throw new Declined("it reads the column " + field.name());
    }
    visit(path, field.type());
    ids.put(path, field.fieldId());
    if (mapping != null) {
      MappedField mapped = mapping.find(field.fieldId());
      storedNames.put(path, mapped == null ? List.of() : List.copyOf(mapped.names()));
    }
    if (field.initialDefault() != null) {
      if (field.type().isNestedType()) {
        throw new Declined(path + " has a default that is no scalar");
      }
      defaults.put(
          path, constant(field, SparkUtil.internalToSpark(field.type(), field.initialDefault())));
    }
  }

  private static Constant constant(NestedField field, @Nullable Object value) {
    return SparkTypes.constant(
        SparkTypes.toScalar(SparkSchemaUtil.convert(field.type())).orElseThrow(), value);
  }
}
