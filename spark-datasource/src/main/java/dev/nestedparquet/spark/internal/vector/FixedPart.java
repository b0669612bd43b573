package dev.nestedparquet.spark.internal.vector;

import static org.apache.spark.unsafe.Platform.BYTE_ARRAY_OFFSET;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import org.apache.spark.unsafe.Platform;

/** Values that lie in their slots: numbers, times and booleans. */
final class FixedPart implements RowPart {
  private final int width;
  private final boolean isFloat;
  private final boolean nullable;

  /** Like Spark, it does not look for nulls where the type rules them out. */
  FixedPart(ScalarType type, boolean nullable) {
    this.nullable = nullable;
    isFloat = type.kind() == ScalarType.Kind.FLOAT;
    width =
        switch (type.kind()) {
          case BOOLEAN, TINYINT -> Byte.BYTES;
          case SMALLINT -> Short.BYTES;
          case INT, DATE, FLOAT -> Integer.BYTES;
          default -> Long.BYTES;
        };
  }

  /** The bytes of a slot in an array. In a struct, every slot has eight. */
  int width() {
    return width;
  }

  /** Writes one field of the structs at {@code starts}, whose slot is {@code slot} bytes in. */
  void writeField(
      Vector vector, int[] rows, int count, byte[] out, int[] starts, int field, int slot) {
    long[] values = vector.values();
    boolean[] nulls = vector.nulls();
    boolean hasNulls = nullable && vector.mayHaveNulls();
    if (!hasNulls && width == Long.BYTES) {
      for (int i = 0; i < count; i++) {
        VariablePart.putWord(out, starts[i] + slot, values[rows[i]]);
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      if (hasNulls && nulls[rows[i]]) {
        VariablePart.setBit(out, starts[i], field);
      } else {
        put(out, starts[i] + slot, values[rows[i]]);
      }
    }
  }

  /** Writes the elements of one list, given where its null bits and its slots start. */
  void writeElements(Vector elements, long list, byte[] out, int bits, int slots) {
    long[] values = elements.values();
    boolean[] nulls = elements.nulls();
    boolean hasNulls = nullable && elements.mayHaveNulls();
    int first = Vector.start(list);
    int count = Vector.length(list);
    for (int i = 0; i < count; i++) {
      if (hasNulls && nulls[first + i]) {
        VariablePart.setBit(out, bits, i);
      } else {
        put(out, slots + i * width, values[first + i]);
      }
    }
  }

  private void put(byte[] out, int position, long value) {
    long address = (long) BYTE_ARRAY_OFFSET + position;
    if (width == Long.BYTES) {
      Platform.putLong(out, address, value);
    } else if (isFloat) {
      Platform.putFloat(out, address, (float) Double.longBitsToDouble(value));
    } else if (width == Integer.BYTES) {
      Platform.putInt(out, address, (int) value);
    } else if (width == Short.BYTES) {
      Platform.putShort(out, address, (short) value);
    } else {
      out[position] = (byte) value;
    }
  }
}
