package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.SparkVariants;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/** Writes Spark's values of one type into a vector, at places that are unset since its reset. */
public final class ValueWriter {
  private final DataType type;
  private final ValueWriter[] parts;

  public ValueWriter(DataType declared) {
    type = SparkTypes.underlying(declared);
    parts = SparkTypes.parts(type).stream().map(ValueWriter::new).toArray(ValueWriter[]::new);
  }

  /** Copies one field of a row, or one element of an array. */
  public void write(SpecializedGetters source, int index, Vector out, int row) {
    if (source.isNullAt(index) || out.isVoid()) {
      out.setNull(row);
    } else if (out.fieldType() instanceof ScalarType scalar) {
      writeScalar(scalar, source, index, out, row);
    } else if (type instanceof ArrayType) {
      ArrayData array = source.getArray(index);
      out.values()[row] = out.addElements(array.numElements());
      parts[0].writeAll(array, out.elements(), Vector.start(out.values()[row]));
    } else if (type instanceof MapType) {
      MapData map = source.getMap(index);
      out.values()[row] = out.addElements(map.numElements());
      int start = Vector.start(out.values()[row]);
      parts[0].writeAll(map.keyArray(), out.elements().field(0), start);
      parts[1].writeAll(map.valueArray(), out.elements().field(1), start);
    } else if (SparkVariants.isVariant(type)) {
      byte[][] variant = SparkVariants.parts(source, index);
      writeBytes(variant[0], out.field(0), row);
      writeBytes(variant[1], out.field(1), row);
    } else {
      InternalRow struct = source.getStruct(index, parts.length);
      for (int i = 0; i < parts.length; i++) {
        parts[i].write(struct, i, out.field(i), row);
      }
    }
  }

  private void writeAll(ArrayData array, Vector out, int start) {
    for (int i = 0; i < array.numElements(); i++) {
      write(array, i, out, start + i);
    }
  }

  private static void writeScalar(
      ScalarType scalar, SpecializedGetters source, int index, Vector out, int row) {
    long[] values = out.values();
    switch (scalar.kind()) {
      case BOOLEAN -> values[row] = source.getBoolean(index) ? 1 : 0;
      case TINYINT -> values[row] = source.getByte(index);
      case SMALLINT -> values[row] = source.getShort(index);
      case INT, DATE -> values[row] = source.getInt(index);
      case BIGINT, TIME, TIMESTAMP, TIMESTAMP_NTZ -> values[row] = source.getLong(index);
      case FLOAT -> values[row] = Double.doubleToRawLongBits(source.getFloat(index));
      case DOUBLE -> values[row] = Double.doubleToRawLongBits(source.getDouble(index));
      case DECIMAL -> {
        Decimal decimal = source.getDecimal(index, scalar.precision(), scalar.scale());
        if (out.holdsBytes()) {
          out.setDecimal(row, decimal.toJavaBigDecimal().unscaledValue());
        } else {
          values[row] = decimal.toUnscaledLong();
        }
      }
      case STRING -> writeText(source.getUTF8String(index), out, row);
      case BINARY -> writeBytes(source.getBinary(index), out, row);
      case VOID -> out.setNull(row);
    }
  }

  private static void writeText(UTF8String text, Vector out, int row) {
    if (text.getBaseObject() instanceof byte[] bytes) {
      int start = (int) (text.getBaseOffset() - Platform.BYTE_ARRAY_OFFSET);
      out.values()[row] = out.store(bytes, start, text.numBytes());
    } else {
      writeBytes(text.getBytes(), out, row);
    }
  }

  private static void writeBytes(byte[] bytes, Vector out, int row) {
    out.values()[row] = out.store(bytes, 0, bytes.length);
  }
}
