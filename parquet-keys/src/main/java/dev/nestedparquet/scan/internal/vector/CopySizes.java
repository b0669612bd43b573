package dev.nestedparquet.scan.internal.vector;

import dev.nestedparquet.schema.FieldType;

/**
 * About how much memory copies of values take. That can be far more than their vector does, where
 * many rows refer to one dictionary entry, or to one string or list of their parent.
 */
public final class CopySizes {
  /** What any value takes: a long and a null flag. */
  public static final int VALUE_BYTES = Long.BYTES + 1;

  private CopySizes() {}

  /** The bytes of a range of values. It may stop counting once they are more than {@code most}. */
  public static long of(Vector vector, int from, int count, long most) {
    long bytes = (long) VALUE_BYTES * count;
    long[] values = vector.values();
    if (vector.holdsBytes()) {
      for (int i = from; i < from + count; i++) {
        bytes += Vector.length(values[i]);
      }
    } else if (vector.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; i < struct.fields().size() && bytes <= most; i++) {
        bytes += vector.field(i).isVoid() ? 0 : of(vector.field(i), from, count, most - bytes);
      }
    } else if (vector.fieldType() instanceof FieldType.Repeated) {
      for (int i = from, end = from + count; i < end && bytes <= most; ) {
        int next = vector.endOfAdjacent(i, end);
        int start = Vector.start(values[i]);
        bytes += of(vector.elements(), start, Vector.end(values[next - 1]) - start, most - bytes);
        i = next;
      }
    }
    return bytes;
  }
}
