package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;

/** DELTA_LENGTH_BYTE_ARRAY: all lengths, then all bytes. None is copied. */
final class DeltaLengthDecoder implements ValueDecoder {
  private final DeltaIntegers lengths;
  private final Slice bodies;
  private int next;

  DeltaLengthDecoder(Slice data) {
    lengths = new DeltaIntegers(data);
    bodies = DeltaIntegers.after(data);
    next = bodies.start;
  }

  /** The next value, as a reference into the page. */
  long next() {
    int length = (int) lengths.next();
    if (length < 0 || length > bodies.end - next) {
      throw Slice.endsEarly();
    }
    next += length;
    return Vector.reference(next - length, length);
  }

  @Override
  public void read(Vector out, int count) {
    out.borrow(bodies.bytes);
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      values[i] = next();
    }
  }

  @Override
  public void skip(int count) {
    for (int i = 0; i < count; i++) {
      next();
    }
  }
}
