package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.SparkVariants;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/**
 * Writes the values of one field, or the elements of one list, in the format of Spark's {@code
 * UnsafeRow}. A value either lies in its slot, or follows the slots of its struct or array. The
 * bytes that a part writes into are zero beforehand, so it writes no padding and no null's slot.
 */
sealed interface RowPart permits FixedPart, VariablePart {
  static RowPart of(DataType declared, boolean nullable) {
    DataType type = SparkTypes.underlying(declared);
    if (type instanceof StructType struct) {
      return new DistinctPart(new StructPart(struct));
    } else if (type instanceof ArrayType array) {
      return new DistinctPart(
          new ArrayPart(of(array.elementType(), array.containsNull()), Vector::elements));
    } else if (type instanceof MapType map) {
      return new DistinctPart(new MapPart(map));
    } else if (SparkVariants.isVariant(type)) {
      return new DistinctPart(new VariantPart());
    }
    ScalarType scalar = (ScalarType) SparkTypes.stored(type).orElseThrow();
    if (!Vector.holdsBytes(scalar)) {
      return new FixedPart(scalar, nullable);
    }
    return scalar.kind() == ScalarType.Kind.DECIMAL ? new WideDecimalPart(scalar) : new BytesPart();
  }
}
