package dev.nestedparquet.spark.internal.vector;

import org.apache.spark.sql.types.MapType;

/** Maps that are not null: the length of the array of keys, that array, and the array of values. */
final class MapPart extends VariablePart {
  private final ArrayPart keys;
  private final ArrayPart values;
  private int[] arrayPositions = {};

  MapPart(MapType type) {
    keys = new ArrayPart(RowPart.of(type.keyType(), false), maps -> maps.elements().field(0));
    values =
        new ArrayPart(
            RowPart.of(type.valueType(), type.valueContainsNull()),
            maps -> maps.elements().field(1));
  }

  @Override
  long findLengths(long limit) {
    long total = (long) count * Long.BYTES;
    total += keys.measure(vector, rows, count, limit - total);
    total += values.measure(vector, rows, count, limit - total);
    for (int i = 0; i < count; i++) {
      lengths[i] = Long.BYTES + keys.lengths[i] + values.lengths[i];
    }
    return total;
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    arrayPositions = withRoom(arrayPositions, count);
    for (int i = 0; i < count; i++) {
      putWord(out, positions[i], keys.lengths[i]);
      arrayPositions[i] = positions[i] + Long.BYTES;
    }
    keys.write(out, arrayPositions);
    for (int i = 0; i < count; i++) {
      arrayPositions[i] += keys.lengths[i];
    }
    values.write(out, arrayPositions);
  }
}
