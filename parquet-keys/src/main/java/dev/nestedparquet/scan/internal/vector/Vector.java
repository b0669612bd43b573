package dev.nestedparquet.scan.internal.vector;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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
 *       start and a length in {@link #bytes()};
 *   <li>lists as a reference into {@link #elements()}, of length 0 where the list is null; a map is
 *       a list of structs with a key and a value;
 *   <li>structs in one {@link #field} for each of theirs, which is null wherever the struct is.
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
  private static final Vector[] NO_FIELDS = {};

  private final FieldType type;
  private final boolean holdsBytes;
  private final boolean isVoid;
  private long[] values;
  private boolean[] nulls;
  private boolean mayHaveNulls;

  private byte[] bytes = NO_BYTES;
  private byte[] ownBytes = NO_BYTES;
  private Vector[] fields = NO_FIELDS;
  private @Nullable Vector elements;
  private final @Nullable Vector ownElements;

  /** How many of its own bytes, or elements, are in use. */
  private int ownLength;

  private @Nullable Vector dictionary;
  private int[] ids = {};

  public Vector(FieldType type, int capacity) {
    this.type = type;
    holdsBytes = holdsBytes(type);
    isVoid = ListTypes.isVoid(type);
    values = new long[capacity];
    nulls = new boolean[capacity];
    if (isVoid) {
      Arrays.fill(writableNulls(), true);
    } else if (type instanceof FieldType.Struct struct) {
      // A struct may have hundreds of fields that nobody reads. One vector stands for them all.
      Vector unread = null;
      fields = new Vector[struct.fields().size()];
      for (int i = 0; i < fields.length; i++) {
        FieldType field = struct.fields().get(i).type();
        fields[i] =
            unread != null && ListTypes.isVoid(field) ? unread : new Vector(field, capacity);
        unread = fields[i].isVoid ? fields[i] : unread;
      }
    }
    ownElements =
        type instanceof FieldType.Repeated list ? new Vector(ListTypes.element(list), 0) : null;
    elements = ownElements;
  }

  /** Whether values of this type are references to bytes. */
  public static boolean holdsBytes(FieldType type) {
    return type instanceof ScalarType scalar
        && (scalar.kind() == ScalarType.Kind.STRING
            || scalar.kind() == ScalarType.Kind.BINARY
            || scalar.precision() > MAX_LONG_DIGITS);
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

  public static int end(long reference) {
    return start(reference) + length(reference);
  }

  public FieldType fieldType() {
    return type;
  }

  /** The type of a vector that holds neither structs nor lists. */
  public ScalarType type() {
    return (ScalarType) type;
  }

  /** Whether the type is the one that has only nulls. It stands for a field that nobody reads. */
  public boolean isVoid() {
    return isVoid;
  }

  /** A field of the structs, row for row. */
  public Vector field(int index) {
    return fields[index];
  }

  /** What the references of lists point into. After a reset it is this vector's own, to fill. */
  public Vector elements() {
    return Objects.requireNonNull(elements);
  }

  public boolean holdsBytes() {
    return holdsBytes;
  }

  /** Whether a value may be more than its long: a reference, or a struct. */
  public boolean variesInSize() {
    return holdsBytes || !(type instanceof ScalarType);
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
      return BigDecimal.valueOf(values[row], type().scale());
    }
    int length = length(values[row]);
    BigInteger unscaled =
        length == 0 ? BigInteger.ZERO : new BigInteger(bytes, start(values[row]), length);
    return new BigDecimal(unscaled, type().scale());
  }

  /** Makes room for this many values. It keeps those that it has, but may replace its arrays. */
  public void ensureCapacity(int capacity) {
    int before = values.length;
    if (capacity > before) {
      growTo((int) Math.min(MAX_BYTES, Math.max(capacity, before + (long) before / 2)));
    }
  }

  private void growTo(int capacity) {
    values = Arrays.copyOf(values, capacity);
    growNulls(capacity);
    ids = ids.length == 0 ? ids : Arrays.copyOf(ids, capacity);
    for (Vector field : fields) {
      if (field.capacity() < capacity && field.isVoid) {
        // The longs of a struct mean nothing, and neither do those of a void field.
        field.values = values;
        field.growNulls(capacity);
      } else if (field.capacity() < capacity) {
        field.growTo(capacity);
      }
    }
  }

  private void growNulls(int capacity) {
    int before = nulls.length;
    nulls = Arrays.copyOf(nulls, capacity);
    Arrays.fill(nulls, before, capacity, isVoid);
  }

  public void setDecimal(int row, BigInteger unscaled) {
    if (holdsBytes()) {
      byte[] encoded = unscaled.toByteArray();
      values[row] = store(encoded, 0, encoded.length);
    } else {
      values[row] = unscaled.longValueExact();
    }
  }

  /** Forgets nulls, stored bytes and elements, and the dictionary, ahead of a new batch. */
  public void reset() {
    clear();
    for (Vector field : fields) {
      field.reset();
    }
  }

  private void clear() {
    if (mayHaveNulls && !isVoid) {
      Arrays.fill(nulls, false);
      mayHaveNulls = false;
    }
    bytes = ownBytes;
    elements = ownElements;
    if (ownElements != null) {
      ownElements.reset();
    }
    ownLength = 0;
    dictionary = null;
  }

  /**
   * Becomes another name for a vector, with no copy. From then on, this one is not to be written or
   * reset, only shared anew.
   */
  public void share(Vector other) {
    values = other.values;
    nulls = other.nulls;
    mayHaveNulls = other.mayHaveNulls;
    bytes = other.bytes;
    dictionary = other.dictionary;
    ids = other.ids;
    fields = other.fields;
    elements = other.elements;
  }

  /**
   * Lets the references of lists point into someone else's vector, which must outlive the batch.
   */
  public void borrow(Vector sharedElements) {
    elements = sharedElements;
  }

  /** Lets the references point into someone else's array, which must outlive the batch. */
  public void borrow(byte[] shared) {
    bytes = shared;
  }

  /**
   * Like {@link #share}, for a struct that is null where another vector is, and has these fields.
   */
  public void shareStruct(Vector nullness, List<Vector> sharedFields) {
    share(nullness);
    fields = sharedFields.toArray(Vector[]::new);
  }

  /** Whether two rows have the same longs, and so the same value. Equal values need not. */
  public boolean isIdentical(int row, int other) {
    for (Vector field : fields) {
      if (!field.isIdentical(row, other)) {
        return false;
      }
    }
    return nulls[row] == nulls[other] && (fields.length > 0 || values[row] == values[other]);
  }

  /** About how much memory the bytes and elements take that were stored since the last reset. */
  public long ownedBytes() {
    long total =
        ownElements == null ? ownLength : (long) Long.BYTES * ownLength + ownElements.ownedBytes();
    for (Vector field : fields) {
      total += field.ownedBytes();
    }
    return total;
  }

  /** Declares that the values are entries of a dictionary, whose bytes are not copied. */
  public void useDictionary(Vector entries) {
    dictionary = entries;
    bytes = entries.bytes;
    if (ids.length < values.length) {
      ids = new int[values.length];
    }
  }

  /** Makes the first {@code count} values independent of their dictionary. */
  public void dropDictionary(int count) {
    Vector entries = dictionary;
    dictionary = null;
    if (entries != null && holdsBytes()) {
      bytes = ownBytes;
      if (totalLength(0, count) > entries.bytes.length) {
        // Long entries repeat, so one copy of them all takes less than one for each value.
        long shift = reference(start(store(entries.bytes, 0, entries.bytes.length)), 0);
        for (int i = 0; i < count; i++) {
          values[i] += shift;
        }
      } else {
        for (int i = 0; i < count; i++) {
          values[i] = store(entries.bytes, start(values[i]), length(values[i]));
        }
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

  /** Takes room in this vector's own {@link #bytes()} for the caller to fill; returns its start. */
  public int allocate(long length) {
    reserve(length);
    bytes = ownBytes;
    ownLength += (int) length;
    return ownLength - (int) length;
  }

  /** Sets a value to one of another vector, copying its bytes, fields or elements. */
  public void set(int row, Vector source, int sourceRow) {
    long value = source.values[sourceRow];
    if (source.nulls[sourceRow] || isVoid) {
      setNull(row);
      return;
    }
    nulls[row] = false;
    if (holdsBytes) {
      value = store(source.bytes, start(value), length(value));
    } else if (ownElements != null) {
      long copied = addElements(length(value));
      for (int i = 0; i < length(value); i++) {
        ownElements.set(start(copied) + i, source.elements(), start(value) + i);
      }
      value = copied;
    }
    values[row] = value;
    for (int i = 0; i < fields.length; i++) {
      fields[i].set(row, source.fields[i], sourceRow);
    }
  }

  public void setNull(int row) {
    values[row] = 0;
    nulls[row] = true;
    mayHaveNulls = true;
    for (Vector field : fields) {
      field.setNull(row);
    }
  }

  /** Makes room for one more list in this vector's own elements, and returns its reference. */
  public long addElements(int length) {
    if (length > MAX_BYTES - ownLength) {
      throw new NestedParquetException("One list or batch has more than 2 billion elements.");
    }
    elements = Objects.requireNonNull(ownElements);
    ownLength += length;
    elements.ensureCapacity(ownLength);
    return reference(ownLength - length, length);
  }

  /** Sets the values from {@code row} on to the first of another vector, copying their bytes. */
  public void copy(int row, Vector source, int count) {
    copy(row, source, 0, count);
  }

  /** Sets the values from {@code row} on to a range of another vector, with all that they hold. */
  public void copy(int row, Vector source, int from, int count) {
    if (isVoid) {
      return;
    }
    if (mayHaveNulls || source.mayHaveNulls) {
      System.arraycopy(source.nulls, from, writableNulls(), row, count);
    }
    if (holdsBytes) {
      reserve(source.totalLength(from, count));
      for (int i = 0; i < count; i++) {
        long value = source.nulls[from + i] ? 0 : source.values[from + i];
        values[row + i] = store(source.bytes, start(value), length(value));
      }
    } else if (ownElements != null) {
      copyLists(row, source, from, from + count);
    } else if (fields.length == 0) {
      System.arraycopy(source.values, from, values, row, count);
    }
    for (int i = 0; i < fields.length; i++) {
      fields[i].copy(row, source.fields[i], from, count);
    }
  }

  /** Copies the elements of adjacent lists as one range. */
  private void copyLists(int row, Vector source, int from, int to) {
    for (int first = from; first < to; ) {
      int next = source.endOfAdjacent(first, to);
      int start = start(source.values[first]);
      long range = addElements(end(source.values[next - 1]) - start);
      elements().copy(start(range), source.elements(), start, length(range));
      for (int i = first; i < next; i++) {
        values[row + i - from] = source.values[i] + ((long) (start(range) - start) << Integer.SIZE);
      }
      first = next;
    }
  }

  /** The end of the run of lists from a row on of which each starts where the one before ends. */
  int endOfAdjacent(int from, int to) {
    int next = from + 1;
    while (next < to && start(values[next]) == end(values[next - 1])) {
      next++;
    }
    return next;
  }

  /** Becomes the given rows of another vector, whose bytes and elements it borrows. */
  public void gather(Vector source, int[] rows, int count) {
    ensureCapacity(count);
    if (isVoid) {
      return;
    }
    clear();
    bytes = source.bytes;
    elements = source.elements;
    if (type instanceof FieldType.Struct) {
      for (int i = 0; i < fields.length; i++) {
        fields[i].gather(source.fields[i], rows, count);
      }
    } else {
      Gathers.longs(source.values, rows, count, values);
    }
    if (source.mayHaveNulls) {
      Gathers.flags(source.nulls, rows, count, writableNulls());
    }
    if (source.dictionary != null) {
      useDictionary(source.dictionary);
      Gathers.ints(source.ids, rows, count, ids);
    }
  }

  /** Like {@link #gather}, but a negative row gives a null. */
  public void gatherOrNull(Vector source, int[] rows, int count) {
    int[] gaps = Gathers.negatives(rows, count);
    if (gaps.length == count) {
      ensureCapacity(count);
      reset();
    } else {
      gather(source, gaps.length == 0 ? rows : Gathers.withoutNegatives(rows, count), count);
    }
    if (gaps.length > 0) {
      setNulls(gaps);
    }
  }

  private void setNulls(int[] rows) {
    if (isVoid) {
      return;
    }
    mayHaveNulls = true;
    for (int row : rows) {
      values[row] = 0;
      nulls[row] = true;
    }
    if (dictionary != null) {
      for (int row : rows) {
        ids[row] = dictionary.capacity() - 1;
      }
    }
    for (Vector field : fields) {
      field.setNulls(rows);
    }
  }

  /**
   * Copies short borrowed values next to each other. Where they lie scattered over a large array,
   * the cache misses overlap in this loop, and later ones have none.
   */
  public void compact(int count) {
    if (!holdsBytes || totalLength(0, count) > (long) count * MAX_COMPACTED_LENGTH) {
      return;
    }
    byte[] borrowed = bytes;
    dictionary = null;
    for (int i = 0; i < count; i++) {
      values[i] = store(borrowed, start(values[i]), length(values[i]));
    }
  }

  private long totalLength(int from, int count) {
    long total = 0;
    for (int i = from; i < from + count; i++) {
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
          "The values of one column take more than 2 GB in one list or batch.");
    }
    ownBytes =
        Arrays.copyOf(ownBytes, (int) Math.min(MAX_BYTES, Math.max(needed, 2L * ownBytes.length)));
  }
}
