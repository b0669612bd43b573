package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;

/** The order and the equality of values, as Spark has them. */
public final class Ordering {
  private static final long INFINITY = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);

  private static final long MULTIPLIER = 0xC2B2_AE3D_27D4_EB4FL;

  private Ordering() {}

  /** A long that sorts as the double with these bits: both zeros alike, every NaN at the top. */
  public static long ofDouble(long bits) {
    long magnitude = bits & Long.MAX_VALUE;
    long sign = bits >> 63;
    long nan = (INFINITY - magnitude) >> 63;
    return (((magnitude ^ sign) - sign) & ~nan) | (nan >>> 1);
  }

  /** Compares two values of one type that are not null. */
  public static int compare(Vector left, int leftRow, Vector right, int rightRow) {
    long a = left.values()[leftRow];
    long b = right.values()[rightRow];
    if (!left.holdsBytes()) {
      return left.type().isFloatingPoint()
          ? Long.compare(ofDouble(a), ofDouble(b))
          : Long.compare(a, b);
    }
    if (left.type().kind() == ScalarType.Kind.DECIMAL) {
      long lowA = Int128.low(left.bytes(), a);
      long lowB = Int128.low(right.bytes(), b);
      int order =
          Long.compare(Int128.high(left.bytes(), a, lowA), Int128.high(right.bytes(), b, lowB));
      return order != 0 ? order : Long.compareUnsigned(lowA, lowB);
    }
    int from = Vector.start(a);
    int other = Vector.start(b);
    return Arrays.compareUnsigned(
        left.bytes(),
        from,
        from + Vector.length(a),
        right.bytes(),
        other,
        other + Vector.length(b));
  }

  /** Whether two values compare as equal; faster than comparing them. */
  public static boolean equal(Vector left, int leftRow, Vector right, int rightRow) {
    long a = left.values()[leftRow];
    long b = right.values()[rightRow];
    if (!left.holdsBytes()) {
      return a == b || (left.type().isFloatingPoint() && ofDouble(a) == ofDouble(b));
    }
    return (Vector.length(a) == Vector.length(b) || left.type().kind() == ScalarType.Kind.DECIMAL)
        && compare(left, leftRow, right, rightRow) == 0;
  }

  /** Whether two values of any type fall into one group: a null is like a null, at any depth. */
  public static boolean areAlike(Vector left, int leftRow, Vector right, int rightRow) {
    if (left.nulls()[leftRow] || right.nulls()[rightRow]) {
      return left.nulls()[leftRow] == right.nulls()[rightRow];
    } else if (left.fieldType() instanceof ScalarType) {
      return equal(left, leftRow, right, rightRow);
    }
    boolean alike = true;
    if (left.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; alike && i < struct.fields().size(); i++) {
        alike = areAlike(left.field(i), leftRow, right.field(i), rightRow);
      }
      return alike;
    }
    long a = left.values()[leftRow];
    long b = right.values()[rightRow];
    alike = Vector.length(a) == Vector.length(b);
    for (int i = 0; alike && i < Vector.length(a); i++) {
      alike = areAlike(left.elements(), Vector.start(a) + i, right.elements(), Vector.start(b) + i);
    }
    return alike;
  }

  /** A hash that is the same for values that {@linkplain #areAlike are alike}. */
  public static long hashAlike(Vector vector, int row) {
    if (vector.nulls()[row]) {
      return 0;
    } else if (vector.fieldType() instanceof ScalarType) {
      return hash(vector, row);
    }
    long hash = 1;
    if (vector.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        hash = mix(hash, hashAlike(vector.field(i), row));
      }
      return hash;
    }
    long list = vector.values()[row];
    for (int i = Vector.start(list); i < Vector.end(list); i++) {
      hash = mix(hash, hashAlike(vector.elements(), i));
    }
    return hash;
  }

  private static long mix(long hash, long word) {
    return Long.rotateLeft((hash ^ word) * MULTIPLIER, 29);
  }

  /** A hash that is the same for values that compare as equal. */
  public static long hash(Vector vector, int row) {
    long value = vector.values()[row];
    if (!vector.holdsBytes()) {
      return vector.type().isFloatingPoint() ? ofDouble(value) : value;
    }
    if (vector.type().kind() == ScalarType.Kind.DECIMAL) {
      long low = Int128.low(vector.bytes(), value);
      return low + Int128.high(vector.bytes(), value, low) * MULTIPLIER;
    }
    byte[] bytes = vector.bytes();
    int at = Vector.start(value);
    int end = at + Vector.length(value);
    long hash = Vector.length(value);
    for (; at <= end - Long.BYTES; at += Long.BYTES) {
      hash = mix(hash, ByteSearch.wordAt(bytes, at));
    }
    if (at < end && at <= bytes.length - Long.BYTES) {
      return mix(hash, ByteSearch.wordAt(bytes, at) & (-1L >>> ((at - end) * Byte.SIZE)));
    }
    long last = 0;
    for (int i = at; i < end; i++) {
      last |= (bytes[i] & 0xFFL) << ((i - at) * Byte.SIZE);
    }
    return at < end ? mix(hash, last) : hash;
  }
}
