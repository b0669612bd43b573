package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;

/** PLAIN byte arrays: each a four-byte length, then the bytes. None is copied. */
final class PlainBinaryDecoder implements ValueDecoder {
  private final byte[] bytes;
  private final int end;
  private int next;

  PlainBinaryDecoder(Slice data) {
    this.bytes = data.bytes;
    this.next = data.start;
    this.end = data.end;
  }

  @Override
  public void read(Vector out, int count) {
    out.borrow(bytes);
    long[] values = out.values();
    int at = next;
    for (int i = 0; i < count; i++) {
      int length = lengthAt(at);
      values[i] = Vector.reference(at + Integer.BYTES, length);
      at += Integer.BYTES + length;
    }
    next = at;
  }

  @Override
  public void skip(int count) {
    for (int i = 0; i < count; i++) {
      next += Integer.BYTES + lengthAt(next);
    }
  }

  private int lengthAt(int at) {
    int length = Slice.intAt(bytes, at);
    if (length < 0 || length > end - at - Integer.BYTES) {
      throw Slice.endsEarly();
    }
    return length;
  }
}
