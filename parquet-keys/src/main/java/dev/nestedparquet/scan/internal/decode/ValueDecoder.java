package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.TooManyBytesException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/**
 * Reads the values that a page stores, which are those that are not null. They come out as in a
 * {@link Vector} of their physical type: all kinds of byte array, and INT96, as references.
 */
public interface ValueDecoder {
  /**
   * Fills the start of a vector that was reset. It may borrow the page's bytes. References point to
   * rising places.
   *
   * @throws TooManyBytesException if several values take far more memory than their page
   */
  void read(Vector out, int count);

  void skip(int count);

  /** Starts on the values of a page that has no dictionary. */
  static ValueDecoder start(Leaf leaf, Encoding encoding, Slice data) {
    Type type = leaf.physicalType();
    boolean integer = type == Type.INT32 || type == Type.INT64;
    boolean fixed = type == Type.FIXED_LEN_BYTE_ARRAY;
    if (encoding == Encoding.PLAIN) {
      return type == Type.BYTE_ARRAY
          ? new PlainBinaryDecoder(data)
          : new PlainFixedDecoder(leaf, data);
    }
    if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
      return new RunLengthBooleanDecoder(data);
    }
    if (encoding == Encoding.DELTA_BINARY_PACKED && integer) {
      return new DeltaIntegerDecoder(data, type == Type.INT32 ? Integer.SIZE : Long.SIZE);
    }
    if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && type == Type.BYTE_ARRAY) {
      return new DeltaLengthDecoder(data);
    }
    if (encoding == Encoding.DELTA_BYTE_ARRAY && (fixed || type == Type.BYTE_ARRAY)) {
      return new DeltaPrefixDecoder(leaf, data, new byte[0]);
    }
    if (encoding == Encoding.BYTE_STREAM_SPLIT
        && (integer || fixed || type == Type.FLOAT || type == Type.DOUBLE)) {
      return new ByteStreamSplitDecoder(leaf, data);
    }
    throw new FileFault(
        Code.UNSUPPORTED,
        "the encoding %s is not supported for %s values".formatted(encoding, type));
  }
}
