package dev.nestedparquet.spark.internal.vector;

import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;

/**
 * Structs that are not null, and whole rows: a null bit for each field, a slot of eight bytes for
 * each, and then the values that do not fit a slot.
 */
final class StructPart extends VariablePart {
  private final RowPart[] fields;
  private final int firstSlot;
  private final int fixedLength;

  /** For each struct, how many of its bytes are given out so far. */
  private int[] used = {};

  private int[] fieldPositions = {};

  StructPart(StructType type) {
    fields =
        Arrays.stream(type.fields())
            .map(field -> RowPart.of(field.dataType(), field.nullable()))
            .toArray(RowPart[]::new);
    firstSlot = UnsafeRow.calculateBitSetWidthInBytes(fields.length);
    fixedLength = firstSlot + fields.length * Long.BYTES;
  }

  @Override
  long findLengths(long limit) {
    int[] lengths = this.lengths;
    int count = this.count;
    Arrays.fill(lengths, 0, count, fixedLength);
    long total = (long) count * fixedLength;
    for (int f = 0; f < fields.length && total <= limit; f++) {
      if (fields[f] instanceof VariablePart field) {
        long bytes = field.measure(vector.field(f), rows, count, limit - total);
        if (field instanceof WideDecimalPart) {
          bytes = (long) count * WideDecimalPart.RESERVED;
          for (int i = 0; i < count; i++) {
            lengths[i] += WideDecimalPart.RESERVED;
          }
        } else {
          int[] fieldLengths = field.lengths;
          for (int i = 0; i < count; i++) {
            lengths[i] += padded(fieldLengths[i]);
          }
        }
        total += bytes;
      }
    }
    return total;
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    used = withRoom(used, count);
    Arrays.fill(used, 0, count, fixedLength);
    for (int f = 0; f < fields.length; f++) {
      int slot = firstSlot + f * Long.BYTES;
      if (fields[f] instanceof VariablePart field) {
        placeField(field, out, positions, f, slot);
        field.write(out, fieldPositions);
      } else if (fields[f] instanceof FixedPart field) {
        field.writeField(vector.field(f), rows, count, out, positions, f, slot);
      }
    }
  }

  /** Gives a field its position in each struct, and fills its slots and null bits. */
  private void placeField(VariablePart field, byte[] out, int[] starts, int index, int slot) {
    fieldPositions = withRoom(fieldPositions, count);
    int[] positions = fieldPositions;
    int[] fieldLengths = field.lengths;
    int[] used = this.used;
    int count = this.count;
    boolean reserves = field instanceof WideDecimalPart;
    for (int i = 0; i < count; i++) {
      int start = starts[i];
      int offset = used[i];
      int length = fieldLengths[i];
      positions[i] = start + offset;
      used[i] = offset + (reserves ? WideDecimalPart.RESERVED : padded(length));
      if (length != NULL) {
        putSlot(out, start + slot, offset, length);
      } else {
        setBit(out, start, index);
        putSlot(out, start + slot, reserves ? offset : 0, 0);
      }
    }
  }
}
