package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;

/** RLE booleans, which V2 pages use. */
final class RunLengthBooleanDecoder implements ValueDecoder {
  private final HybridDecoder runs = new HybridDecoder("boolean");
  private int[] scratch = {};

  RunLengthBooleanDecoder(Slice data) {
    runs.startLevels(data.length() == 0 ? data : data.lengthPrefixed(), 1);
  }

  @Override
  public void read(Vector out, int count) {
    if (scratch.length < count) {
      scratch = new int[out.capacity()];
    }
    runs.read(scratch, count);
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      values[i] = scratch[i];
    }
  }

  @Override
  public void skip(int count) {
    runs.skip(count);
  }
}
