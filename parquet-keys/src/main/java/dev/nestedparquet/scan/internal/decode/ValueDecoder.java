package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/**
 * Reads the values that a page stores, which are those that are not null. They come out as in a
 * {@link Vector} of their physical type: all kinds of byte array, and INT96, as references.
 */
public interface ValueDecoder {
  /** Fills the start of a vector that was reset. It may borrow the page's bytes. */
  void read(Vector out, int count);

  void skip(int count);

  /** Starts on the values of a page that has no dictionary and at most {@code slots} values. */
  static ValueDecoder start(Leaf leaf, Encoding encoding, Slice data, int slots) {
    if (encoding == Encoding.PLAIN) {
      return leaf.physicalType() == Type.BYTE_ARRAY
          ? new PlainBinaryDecoder(data)
          : new PlainFixedDecoder(leaf, data);
    }
    if (encoding == Encoding.RLE && leaf.physicalType() == Type.BOOLEAN) {
      return new RunLengthBooleanDecoder(data);
    }
    return new LibraryDecoder(leaf, encoding, data, slots);
  }
}
