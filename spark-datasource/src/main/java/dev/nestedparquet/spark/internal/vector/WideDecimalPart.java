package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.math.BigInteger;
import org.apache.spark.sql.types.Decimal;

/**
 * Decimals of more than 18 digits. Spark writes the fewest bytes that hold the unscaled value,
 * while a file may have repeated the sign in front of them, or have no byte at all for zero.
 */
final class WideDecimalPart extends VariablePart {
  /** What a struct sets aside for such a field, even for a null, so that it can be updated. */
  static final int RESERVED = 16;

  private final ScalarType type;

  /** No value of fewer bytes has more digits than the type allows. */
  private final int longest;

  WideDecimalPart(ScalarType type) {
    this.type = type;
    longest = BigInteger.TEN.pow(type.precision()).toByteArray().length;
  }

  @Override
  long findLengths(long limit) {
    long[] values = vector.values();
    boolean[] nulls = vector.nulls();
    byte[] bytes = vector.bytes();
    long total = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      lengths[i] = nulls[row] ? NULL : shortestLength(bytes, values[row]);
      if (lengths[i] >= longest) {
        // This raises Spark's own error for a value with too many digits.
        Decimal.apply(vector.decimal(row), type.precision(), type.scale());
      }
      total += padded(lengths[i]);
    }
    return total;
  }

  private static int shortestLength(byte[] bytes, long reference) {
    int first = Vector.start(reference);
    int end = first + Vector.length(reference);
    while (first + 1 < end && bytes[first] == bytes[first + 1] >> 7) {
      first++;
    }
    return Math.max(1, end - first);
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    long[] values = vector.values();
    for (int i = 0; i < count; i++) {
      long reference = values[rows[i]];
      if (lengths[i] != NULL && Vector.length(reference) > 0) {
        int end = Vector.start(reference) + Vector.length(reference);
        System.arraycopy(vector.bytes(), end - lengths[i], out, positions[i], lengths[i]);
      }
    }
  }
}
