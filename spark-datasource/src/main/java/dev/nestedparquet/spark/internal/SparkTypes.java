package dev.nestedparquet.spark.internal;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimeType;

/** Our types as Spark's, and back. */
public final class SparkTypes {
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
      case TIME -> new TimeType(TimeType.MICROS_PRECISION());
      case TIMESTAMP -> DataTypes.TimestampType;
      case TIMESTAMP_NTZ -> DataTypes.TimestampNTZType;
      case STRING -> DataTypes.StringType;
      case BINARY -> DataTypes.BinaryType;
      case VOID -> DataTypes.NullType;
    };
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

  /** Nothing for a type that the scan lacks, such as a string with a collation. */
  public static Optional<ScalarType> toScalar(DataType type) {
    if (type instanceof DecimalType decimal) {
      return Optional.of(ScalarType.decimal(decimal.precision(), decimal.scale()));
    }
    return Arrays.stream(ScalarType.Kind.values())
        .filter(kind -> kind != ScalarType.Kind.DECIMAL)
        .map(ScalarType::of)
        .filter(scalar -> of(scalar).equals(type))
        .findFirst();
  }
}
