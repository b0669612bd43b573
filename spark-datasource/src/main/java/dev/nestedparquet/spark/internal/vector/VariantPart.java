package dev.nestedparquet.spark.internal.vector;

import dev.nestedparquet.scan.internal.vector.Vector;
import org.apache.spark.unsafe.Platform;

/** Variants that are not null: the length of the value, the value, and then the metadata. */
final class VariantPart extends VariablePart {
  @Override
  long findLengths(long limit) {
    long[] values = vector.field(0).values();
    long[] metadata = vector.field(1).values();
    long total = 0;
    for (int i = 0; i < count; i++) {
      long length =
          (long) Integer.BYTES + Vector.length(values[rows[i]]) + Vector.length(metadata[rows[i]]);
      lengths[i] = (int) length;
      total += padded(length);
    }
    return total;
  }

  @Override
  void writeValues(byte[] out, int[] positions) {
    for (int i = 0; i < count; i++) {
      int value = positions[i] + Integer.BYTES;
      int length = copy(vector.field(0), rows[i], out, value);
      copy(vector.field(1), rows[i], out, value + length);
      Platform.putInt(out, (long) Platform.BYTE_ARRAY_OFFSET + positions[i], length);
    }
  }

  private static int copy(Vector binaries, int row, byte[] out, int position) {
    long reference = binaries.values()[row];
    int length = Vector.length(reference);
    System.arraycopy(binaries.bytes(), Vector.start(reference), out, position, length);
    return length;
  }
}
