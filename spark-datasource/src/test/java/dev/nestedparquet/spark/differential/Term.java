package dev.nestedparquet.spark.differential;

import dev.nestedparquet.spark.internal.Catalyst;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** An expression and its type. The type of a computed number says only that it is a number. */
@SuppressWarnings("AnnotateFormatMethod") // Formats are drawn, and may leave arguments unused.
record Term(String sql, DataType type) {
  static Term of(DataType type, String format, Object... arguments) {
    return new Term(format.formatted(arguments), type);
  }

  static Term array(DataType element, String format, Object... arguments) {
    return of(DataTypes.createArrayType(element), format, arguments);
  }

  static boolean isScalar(DataType type) {
    return !Catalyst.isNested(type);
  }

  static boolean isList(DataType type) {
    return type instanceof ArrayType || type instanceof MapType;
  }

  /** Whether Spark can sort and group by it. */
  static boolean isOrdered(DataType type) {
    return !type.existsRecursively(MapType.class::isInstance);
  }

  DataType element() {
    return ((ArrayType) type).elementType();
  }

  /** This, and the fields of structs at any depth that no list lies above. */
  Stream<Term> parts() {
    Stream<StructField> fields =
        type instanceof StructType struct ? Stream.of(struct.fields()) : Stream.empty();
    return Stream.concat(
        Stream.of(this),
        fields.flatMap(field -> of(field.dataType(), "%s.`%s`", sql, field.name()).parts()));
  }

  @Override
  public String toString() {
    return sql;
  }
}
