package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.format.Type;

/** PLAIN values of every type that has one width. */
final class PlainFixedDecoder implements ValueDecoder {
  private final Type type;
  private final long bits;
  private final Slice data;
  private int next;

  PlainFixedDecoder(Leaf leaf, Slice data) {
    this.type = leaf.physicalType();
    this.bits = minimumBits(leaf);
    this.data = data;
  }

  /** The bits of a PLAIN value; for a byte array, of an empty one. */
  static long minimumBits(Leaf leaf) {
    return switch (leaf.physicalType()) {
      case BOOLEAN -> 1;
      case INT32, FLOAT, BYTE_ARRAY -> 32;
      case INT64, DOUBLE -> 64;
      case INT96 -> 96;
      case FIXED_LEN_BYTE_ARRAY -> {
        if (leaf.length() <= 0) {
          throw new CorruptDataException("the schema gives each value " + leaf.length() + " bytes");
        }
        yield 8L * leaf.length();
      }
    };
  }

  @Override
  public void read(Vector out, int count) {
    int first = next;
    skip(count);
    byte[] bytes = data.bytes;
    int at = data.start + (int) (first * bits / 8);
    long[] values = out.values();
    switch (type) {
      case BOOLEAN -> {
        for (int i = 0; i < count; i++) {
          int bit = (first & 7) + i;
          values[i] = (bytes[at + (bit >>> 3)] >>> (bit & 7)) & 1L;
        }
      }
      case INT32 -> readInts(bytes, at, values, count);
      case FLOAT -> readFloats(bytes, at, values, count);
      case INT64, DOUBLE ->
          ByteBuffer.wrap(bytes, at, count * Long.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN)
              .asLongBuffer()
              .get(values, 0, count);
      default -> {
        int length = (int) (bits / 8);
        out.borrow(bytes);
        for (int i = 0; i < count; i++) {
          values[i] = Vector.reference(at + i * length, length);
        }
      }
    }
  }

  private static void readInts(byte[] bytes, int at, long[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = Slice.intAt(bytes, at + i * Integer.BYTES);
    }
  }

  private static void readFloats(byte[] bytes, int at, long[] values, int count) {
    for (int i = 0; i < count; i++) {
      float value = Float.intBitsToFloat(Slice.intAt(bytes, at + i * Float.BYTES));
      values[i] = Double.doubleToRawLongBits(value);
    }
  }

  @Override
  public void skip(int count) {
    if ((long) next + count > data.length() * 8L / bits) {
      throw Slice.endsEarly();
    }
    next += count;
  }
}
