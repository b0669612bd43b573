package dev.nestedparquet.scan.internal.vector;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A reusable batch of values of one type. Every value is a {@code long}, so that one loop serves
 * all types:
 *
 * <ul>
 *   <li>integers as they are; booleans as 0 and 1; dates in days, times in nanoseconds, timestamps
 *       in microseconds; decimals of up to 18 digits unscaled;
 *   <li>floats and doubles as the bits of a double;
 *   <li>strings, binaries and longer decimals (big-endian, unscaled) as a <em>reference</em>: a
 *       start and a length in {@link #bytes()}.
 * </ul>
 *
 * <p>The value under a null is arbitrary, but is valid for the type. The arrays are the vector's
 * own, not copies.
 */
public final class Vector implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_LONG_DIGITS = 18;
  private static final int MAX_COMPACTED_LENGTH = 128;
  private static final int MAX_BYTES = Integer.MAX_VALUE - 8;
  private static final byte[] NO_BYTES = {};

  private final ScalarType type;
  private final boolean holdsBytes;
  private final long[] values;
  private final boolean[] nulls;
  private boolean mayHaveNulls;

  private byte[] bytes = NO_BYTES;
  private byte[] ownBytes = NO_BYTES;
  private int ownLength;

  private @Nullable Vector dictionary;
  private int[] ids = {};

  public Vector(ScalarType type, int capacity) {
    this.type = type;
    this.holdsBytes = holdsBytes(type);
    this.values = new long[capacity];
    this.nulls = new boolean[capacity];
  }

  /** Whether values of this type are references. */
  public static boolean holdsBytes(ScalarType type) {
    return type.kind() == ScalarType.Kind.STRING
        || type.kind() == ScalarType.Kind.BINARY
        || type.precision() > MAX_LONG_DIGITS;
  }

  /** The high bits of a long that only repeat the sign of an integer of this type. */
  public static int unusedBits(ScalarType type) {
    return switch (type.kind()) {
      case TINYINT -> Long.SIZE - Byte.SIZE;
      case SMALLINT -> Long.SIZE - Short.SIZE;
      case INT -> Long.SIZE - Integer.SIZE;
      default -> 0;
    };
  }

  public static long reference(int start, int length) {
    return (long) start << 32 | length;
  }

  public static int start(long reference) {
    return (int) (reference >>> 32);
  }

  public static int length(long reference) {
    return (int) reference;
  }

  public ScalarType type() {
    return type;
  }

  public boolean holdsBytes() {
    return holdsBytes;
  }

  public int capacity() {
    return values.length;
  }

  public long[] values() {
    return values;
  }

  /** Which values are null. Write through {@link #writableNulls()} only. */
  public boolean[] nulls() {
    return nulls;
  }

  public boolean[] writableNulls() {
    mayHaveNulls = true;
    return nulls;
  }

  /** False if no value is null. */
  public boolean mayHaveNulls() {
    return mayHaveNulls;
  }

  /** What the references point into. */
  public byte[] bytes() {
    return bytes;
  }

  /** The entries that all values were taken from, if so; the last of them is null. */
  public @Nullable Vector dictionary() {
    return dictionary;
  }

  /** Each value's index in the {@link #dictionary()}. */
  public int[] ids() {
    return ids;
  }

  public byte[] copyOfBytes(int row) {
    int start = start(values[row]);
    return Arrays.copyOfRange(bytes, start, start + length(values[row]));
  }

  public BigDecimal decimal(int row) {
    if (!holdsBytes()) {
      return BigDecimal.valueOf(values[row], type.scale());
    }
    int length = length(values[row]);
    BigInteger unscaled =
        length == 0 ? BigInteger.ZERO : new BigInteger(bytes, start(values[row]), length);
    return new BigDecimal(unscaled, type.scale());
  }

  /** A larger vector that takes over this one's values and stored bytes. */
  public Vector enlarged(int capacity) {
    Vector larger = new Vector(type, capacity);
    System.arraycopy(values, 0, larger.values, 0, values.length);
    System.arraycopy(nulls, 0, larger.nulls, 0, nulls.length);
    larger.mayHaveNulls = mayHaveNulls;
    larger.bytes = bytes;
    larger.ownBytes = ownBytes;
    larger.ownLength = ownLength;
    return larger;
  }

  public void setDecimal(int row, BigInteger unscaled) {
    if (holdsBytes()) {
      byte[] encoded = unscaled.toByteArray();
      values[row] = store(encoded, 0, encoded.length);
    } else {
      values[row] = unscaled.longValueExact();
    }
  }

  /** Forgets nulls, stored bytes and the dictionary, ahead of a new batch. */
  public void reset() {
    if (mayHaveNulls) {
      Arrays.fill(nulls, false);
      mayHaveNulls = false;
    }
    bytes = ownBytes;
    ownLength = 0;
    dictionary = null;
  }

  /** Lets the references point into someone else's array, which must outlive the batch. */
  public void borrow(byte[] shared) {
    bytes = shared;
  }

  /** Declares that the values are entries of a dictionary, whose bytes are not copied. */
  public void useDictionary(Vector entries) {
    dictionary = entries;
    bytes = entries.bytes;
    if (ids.length == 0) {
      ids = new int[values.length];
    }
  }

  /** Makes the first {@code count} values independent of their dictionary. */
  public void dropDictionary(int count) {
    Vector entries = dictionary;
    dictionary = null;
    if (entries != null && holdsBytes()) {
      bytes = ownBytes;
      for (int i = 0; i < count; i++) {
        values[i] = store(entries.bytes, start(values[i]), length(values[i]));
      }
    }
  }

  /** Copies bytes into this vector, which then borrows none; returns their reference. */
  public long store(byte[] source, int start, int length) {
    reserve(length);
    System.arraycopy(source, start, ownBytes, ownLength, length);
    bytes = ownBytes;
    ownLength += length;
    return reference(ownLength - length, length);
  }

  /** Sets a value to one of another vector, copying its bytes. */
  public void set(int row, Vector source, int sourceRow) {
    long value = source.values[sourceRow];
    values[row] = holdsBytes() ? store(source.bytes, start(value), length(value)) : value;
    nulls[row] = source.nulls[sourceRow];
    mayHaveNulls |= nulls[row];
  }

  /** Sets the values from {@code row} on to the first of another vector, copying their bytes. */
  public void copy(int row, Vector source, int count) {
    if (holdsBytes) {
      reserve(source.totalLength(count));
    }
    if (holdsBytes() || source.mayHaveNulls) {
      for (int i = 0; i < count; i++) {
        set(row + i, source, i);
      }
    } else {
      System.arraycopy(source.values, 0, values, row, count);
    }
  }

  /** Becomes the given rows of another vector, whose bytes it borrows. */
  public void gather(Vector source, int[] rows, int count) {
    reset();
    borrow(source.bytes);
    for (int i = 0; i < count; i++) {
      values[i] = source.values[rows[i]];
    }
    if (source.mayHaveNulls) {
      mayHaveNulls = true;
      for (int i = 0; i < count; i++) {
        nulls[i] = source.nulls[rows[i]];
      }
    }
    if (source.dictionary != null) {
      useDictionary(source.dictionary);
      for (int i = 0; i < count; i++) {
        ids[i] = source.ids[rows[i]];
      }
    }
  }

  /** Becomes the first rows of another vector, whose bytes it borrows. */
  public void mirror(Vector source, int count) {
    reset();
    borrow(source.bytes);
    System.arraycopy(source.values, 0, values, 0, count);
    if (source.mayHaveNulls) {
      System.arraycopy(source.nulls, 0, writableNulls(), 0, count);
    }
  }

  /**
   * Copies short borrowed values next to each other. Where they lie scattered over a large array,
   * the cache misses overlap in this loop, and later ones have none.
   */
  public void compact(int count) {
    if (!holdsBytes || totalLength(count) > (long) count * MAX_COMPACTED_LENGTH) {
      return;
    }
    byte[] borrowed = bytes;
    dictionary = null;
    for (int i = 0; i < count; i++) {
      values[i] = store(borrowed, start(values[i]), length(values[i]));
    }
  }

  private long totalLength(int count) {
    long total = 0;
    for (int i = 0; i < count; i++) {
      total += length(values[i]);
    }
    return total;
  }

  /** The bytes that were stored since the last reset. */
  public int storedBytes() {
    return ownLength;
  }

  /** Makes room to store this many more bytes. */
  public void reserve(long length) {
    if (length > ownBytes.length - ownLength) {
      grow(ownLength + length);
    }
  }

  private void grow(long needed) {
    if (needed > MAX_BYTES) {
      throw new NestedParquetException(
          Code.LIMIT_EXCEEDED,
          "One batch of a column holds more than 2 GB of values. Set a smaller batch size.");
    }
    ownBytes =
        Arrays.copyOf(ownBytes, (int) Math.min(MAX_BYTES, Math.max(needed, 2L * ownBytes.length)));
  }
}
