package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;

/** DELTA_BINARY_PACKED values of INT32 and INT64 columns. */
final class DeltaIntegerDecoder implements ValueDecoder {
  private final DeltaIntegers integers;
  private final int spareBits;

  DeltaIntegerDecoder(Slice data, int bits) {
    this.integers = new DeltaIntegers(data);
    this.spareBits = Long.SIZE - bits;
  }

  @Override
  public void read(Vector out, int count) {
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      values[i] = integers.next() << spareBits >> spareBits;
    }
  }

  @Override
  public void skip(int count) {
    for (int i = 0; i < count; i++) {
      integers.next();
    }
  }
}
