package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/**
 * DELTA_BYTE_ARRAY: how many bytes each value shares with the one before, then the rest of each.
 */
final class DeltaPrefixDecoder implements ValueDecoder {
  static final int ANY_LENGTH = -1;

  private final byte[] page;
  private final int fixedLength;
  private final DeltaIntegers prefixes;
  private final DeltaLengthDecoder suffixes;
  private byte[] value = {};
  private int length;

  DeltaPrefixDecoder(Slice data, int fixedLength) {
    this.page = data.bytes;
    this.fixedLength = fixedLength;
    this.prefixes = new DeltaIntegers(data);
    this.suffixes = new DeltaLengthDecoder(DeltaIntegers.after(data));
  }

  @Override
  public void read(Vector out, int count) {
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      advance();
      values[i] = out.store(value, 0, length);
    }
  }

  @Override
  public void skip(int count) {
    for (int i = 0; i < count; i++) {
      advance();
    }
  }

  private void advance() {
    int prefix = (int) prefixes.next();
    long suffix = suffixes.next();
    if (prefix < 0 || prefix > length) {
      throw new CorruptDataException(
          "a value shares %d bytes with one that has %d".formatted(prefix, length));
    }
    length = prefix + Vector.length(suffix);
    if (fixedLength != ANY_LENGTH && length != fixedLength) {
      throw new CorruptDataException(
          "a value has %d bytes, not the column's %d".formatted(length, fixedLength));
    }
    if (length > value.length) {
      value = Arrays.copyOf(value, (int) Math.min(2L * length, page.length));
    }
    System.arraycopy(page, Vector.start(suffix), value, prefix, Vector.length(suffix));
  }
}
