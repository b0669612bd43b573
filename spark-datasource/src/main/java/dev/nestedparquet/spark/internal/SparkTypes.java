package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.schema.internal.Variants;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.types.YearMonthIntervalType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Our types as Spark's, and back. */
public final class SparkTypes {
  private static final Map<DataType, ScalarType> SCALARS =
      Arrays.stream(ScalarType.Kind.values())
          .filter(kind -> kind != ScalarType.Kind.DECIMAL)
          .filter(kind -> kind != ScalarType.Kind.TIME || SparkEra.timeType().isPresent())
          .map(ScalarType::of)
          .collect(Collectors.toUnmodifiableMap(SparkTypes::of, type -> type));

  private SparkTypes() {}

  public static DataType of(ScalarType type) {
    return switch (type.kind()) {
      case BOOLEAN -> DataTypes.BooleanType;
      case TINYINT -> DataTypes.ByteType;
      case SMALLINT -> DataTypes.ShortType;
      case INT -> DataTypes.IntegerType;
      case BIGINT -> DataTypes.LongType;
      case FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
      case DECIMAL -> DataTypes.createDecimalType(type.precision(), type.scale());
      case DATE -> DataTypes.DateType;
      case TIME -> SparkEra.timeType().orElseThrow(SparkTypes::lacksTime);
      case TIMESTAMP -> DataTypes.TimestampType;
      case TIMESTAMP_NTZ -> DataTypes.TimestampNTZType;
      case STRING -> DataTypes.StringType;
      case BINARY -> DataTypes.BinaryType;
      case VOID -> DataTypes.NullType;
    };
  }

  private static NestedParquetException lacksTime() {
    return new NestedParquetException(
        Code.UNSUPPORTED,
        "A field is a time of day, for which Spark has no type before 4.1. Give a schema with a bigint in its place.");
  }

  public static StructType of(List<OutputField> fields) {
    return new StructType(fields.stream().map(SparkTypes::of).toArray(StructField[]::new));
  }

  private static StructField of(OutputField field) {
    DataType type =
        field instanceof OutputField.Struct struct
            ? of(struct.fields())
            : of(field.scalar().type());
    return new StructField(field.name(), type, field.nullable(), Metadata.empty());
  }

  /** The type that a vector holds values of Spark's as; nothing for one that no vector holds. */
  public static Optional<FieldType> stored(DataType declared) {
    DataType type = underlying(declared);
    List<FieldType> parts = new ArrayList<>();
    for (DataType part : parts(type)) {
      Optional<FieldType> stored = stored(part);
      if (stored.isEmpty()) {
        return stored;
      }
      parts.add(stored.get());
    }
    if (type instanceof ArrayType) {
      return Optional.of(ListTypes.listOf(parts.get(0)));
    } else if (type instanceof MapType) {
      return Optional.of(ListTypes.mapOf(parts.get(0), parts.get(1)));
    } else if (type instanceof StructType struct) {
      return Optional.of(
          new FieldType.Struct(
              IntStream.range(0, parts.size())
                  .mapToObj(i -> new Field(struct.fields()[i].name(), parts.get(i)))
                  .toList()));
    }
    return SparkVariants.isVariant(type)
        ? Optional.of(Variants.TYPE)
        : storedScalar(type).map(FieldType.class::cast);
  }

  /** An interval is held as its number, and a string with a collation as its bytes. */
  static Optional<ScalarType> storedScalar(DataType type) {
    if (type instanceof StringType) {
      return Optional.of(ScalarType.STRING);
    } else if (SparkEra.isTime(type)) {
      return Optional.of(ScalarType.of(ScalarType.Kind.TIME));
    } else if (type instanceof YearMonthIntervalType || type instanceof DayTimeIntervalType) {
      return Optional.of(
          type instanceof YearMonthIntervalType ? ScalarType.INT : ScalarType.BIGINT);
    }
    return toScalar(type);
  }

  /** A user-defined type as the type that holds its values; any other as it is. */
  public static DataType underlying(DataType type) {
    return type instanceof UserDefinedType<?> defined ? underlying(defined.sqlType()) : type;
  }

  /**
   * A struct's fields, a list's element, a map's key and value, or the two binaries of a variant.
   */
  public static List<DataType> parts(DataType type) {
    if (type instanceof StructType struct) {
      return Arrays.stream(struct.fields()).map(StructField::dataType).toList();
    } else if (type instanceof ArrayType array) {
      return List.of(array.elementType());
    } else if (type instanceof MapType map) {
      return List.of(map.keyType(), map.valueType());
    }
    return SparkVariants.isVariant(type)
        ? List.of(DataTypes.BinaryType, DataTypes.BinaryType)
        : List.of();
  }

  /** Takes a value in Catalyst's internal form, which for times and integers is also ours. */
  public static Constant constant(ScalarType type, @Nullable Object value) {
    if (value == null) {
      return Constant.ofNull(type);
    }
    return switch (type.kind()) {
      case BOOLEAN -> (Boolean) value ? Constant.TRUE : Constant.FALSE;
      case FLOAT, DOUBLE -> Constant.ofDouble(type, ((Number) value).doubleValue());
      case DECIMAL -> Constant.ofDecimal(type, ((Decimal) value).toJavaBigDecimal());
      case STRING -> Constant.ofBytes(type, ((UTF8String) value).getBytes());
      case BINARY -> Constant.ofBytes(type, (byte[]) value);
      default -> Constant.of(type, ((Number) value).longValue());
    };
  }

  /** A row of scalars, such as a folder's partition values, by column. */
  public static Map<String, Constant> constants(StructType columns, InternalRow row) {
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      StructField column = columns.fields()[i];
      ScalarType type = storedScalar(column.dataType()).orElseThrow();
      values.put(
          column.name(), constant(type, row.isNullAt(i) ? null : row.get(i, column.dataType())));
    }
    return values;
  }

  /** Nothing for a type that the scan lacks, such as a string with a collation. */
  public static Optional<ScalarType> toScalar(DataType type) {
    if (type instanceof DecimalType decimal) {
      return Optional.of(ScalarType.decimal(decimal.precision(), decimal.scale()));
    }
    return Optional.ofNullable(SCALARS.get(type));
  }
}
