package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.List;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/** Our fields and types as Arrow's. */
final class ArrowSchemas {
  private static final int DECIMAL_BITS = 128;
  private static final String ELEMENT = "element";

  private ArrowSchemas() {}

  static List<Field> fields(List<OutputField> fields) {
    return fields.stream().map(ArrowSchemas::field).toList();
  }

  private static Field field(OutputField field) {
    return field instanceof OutputField.Struct struct
        ? field(field.name(), field.nullable(), ArrowType.Struct.INSTANCE, fields(struct.fields()))
        : field(field.name(), field.nullable(), field.scalar().fieldType());
  }

  private static Field field(String name, boolean nullable, FieldType type) {
    if (type instanceof FieldType.Struct struct) {
      List<Field> fields =
          struct.fields().stream().map(inner -> field(inner.name(), true, inner.type())).toList();
      return field(name, nullable, ArrowType.Struct.INSTANCE, fields);
    }
    if (type instanceof FieldType.Repeated list) {
      return list.shape() == FieldType.Shape.MAP
          ? field(name, nullable, new ArrowType.Map(false), List.of(entries(list.row())))
          : field(
              name,
              nullable,
              ArrowType.List.INSTANCE,
              List.of(field(ELEMENT, true, ListTypes.element(list))));
    }
    return field(name, nullable, type((ScalarType) type), List.of());
  }

  /** Arrow's maps always have values, so those of a map with only keys are all null. */
  private static Field entries(FieldType.Struct row) {
    FieldType value = row.fields().size() > 1 ? row.fields().get(1).type() : ListTypes.VOID;
    return field(
        MapVector.DATA_VECTOR_NAME,
        false,
        ArrowType.Struct.INSTANCE,
        List.of(
            field(MapVector.KEY_NAME, false, row.fields().get(0).type()),
            field(MapVector.VALUE_NAME, true, value)));
  }

  private static Field field(String name, boolean nullable, ArrowType type, List<Field> children) {
    return new Field(
        name, new org.apache.arrow.vector.types.pojo.FieldType(nullable, type, null), children);
  }

  private static ArrowType type(ScalarType type) {
    return switch (type.kind()) {
      case BOOLEAN -> ArrowType.Bool.INSTANCE;
      case TINYINT -> new ArrowType.Int(Byte.SIZE, true);
      case SMALLINT -> new ArrowType.Int(Short.SIZE, true);
      case INT -> new ArrowType.Int(Integer.SIZE, true);
      case BIGINT -> new ArrowType.Int(Long.SIZE, true);
      case FLOAT -> new ArrowType.FloatingPoint(FloatingPointPrecision.SINGLE);
      case DOUBLE -> new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE);
      case DECIMAL -> new ArrowType.Decimal(type.precision(), type.scale(), DECIMAL_BITS);
      case DATE -> new ArrowType.Date(DateUnit.DAY);
      case TIME -> new ArrowType.Time(TimeUnit.NANOSECOND, Long.SIZE);
      case TIMESTAMP -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, "UTC");
      case TIMESTAMP_NTZ -> new ArrowType.Timestamp(TimeUnit.MICROSECOND, null);
      case STRING -> ArrowType.Utf8.INSTANCE;
      case BINARY -> ArrowType.Binary.INSTANCE;
      case VOID -> ArrowType.Null.INSTANCE;
    };
  }
}
