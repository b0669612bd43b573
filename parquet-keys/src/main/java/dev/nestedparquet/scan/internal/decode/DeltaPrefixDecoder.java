package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.vector.TooManyBytesException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.Arrays;
import org.apache.parquet.format.Type;

/**
 * DELTA_BYTE_ARRAY: how many bytes each value shares with the one before, then the rest of each.
 */
public final class DeltaPrefixDecoder implements ValueDecoder {
  private static final int ANY_LENGTH = -1;

  /** A small page can stand for gigabytes, if its values are long and much alike. */
  private static final int MAX_READ_BYTES = 4 << 20;

  private final byte[] page;
  private final int fixedLength;
  private final DeltaIntegers prefixes;
  private final DeltaLengthDecoder suffixes;
  private final long longest;
  private byte[] value;
  private int length;

  /** {@code previous} is what the first value may build on; by the format, nothing. */
  public DeltaPrefixDecoder(Leaf leaf, Slice data, byte[] previous) {
    this.page = data.bytes;
    this.fixedLength =
        leaf.physicalType() == Type.FIXED_LEN_BYTE_ARRAY ? Math.max(0, leaf.length()) : ANY_LENGTH;
    this.longest = (long) previous.length + data.length();
    this.value = previous.clone();
    this.length = previous.length;
    this.prefixes = new DeltaIntegers(data);
    this.suffixes = new DeltaLengthDecoder(DeltaIntegers.after(data));
  }

  @Override
  public void read(Vector out, int count) {
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      if (out.storedBytes() > MAX_READ_BYTES) {
        throw new TooManyBytesException();
      }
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

  /** Passes the values of a page that stores so many, and returns the last. */
  public byte[] last(int count) {
    skip(count);
    return Arrays.copyOf(value, length);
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
      value = Arrays.copyOf(value, (int) Math.min(2L * length, longest));
    }
    System.arraycopy(page, Vector.start(suffix), value, prefix, Vector.length(suffix));
  }
}
