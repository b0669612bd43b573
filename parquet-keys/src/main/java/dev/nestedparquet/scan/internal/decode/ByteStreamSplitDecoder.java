package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;

/** BYTE_STREAM_SPLIT: the first bytes of all values, then all second bytes, and so on. */
final class ByteStreamSplitDecoder implements ValueDecoder {
  private final Leaf leaf;
  private final Slice data;
  private final int width;
  private final int size;
  private byte[] joined = {};
  private int next;

  ByteStreamSplitDecoder(Leaf leaf, Slice data) {
    this.leaf = leaf;
    this.data = data;
    this.width = (int) (PlainFixedDecoder.minimumBits(leaf) / 8);
    this.size = data.length() / width;
    if (data.length() % width != 0) {
      throw new CorruptDataException(
          "a page of %d bytes does not split into %d streams".formatted(data.length(), width));
    }
  }

  /** Joins the values' bytes, and reads those as PLAIN. */
  @Override
  public void read(Vector out, int count) {
    int first = next;
    skip(count);
    if (joined.length < count * width + Slice.PADDING) {
      joined = new byte[count * width + Slice.PADDING];
    }
    for (int stream = 0; count > 0 && stream < width; stream++) {
      int from = data.start + stream * size + first;
      for (int i = 0; i < count; i++) {
        joined[i * width + stream] = data.bytes[from + i];
      }
    }
    new PlainFixedDecoder(leaf, new Slice(joined, 0, count * width)).read(out, count);
  }

  @Override
  public void skip(int count) {
    if (count > size - next) {
      throw Slice.endsEarly();
    }
    next += count;
  }
}
