package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A range of an array that has at least {@link #PADDING} more bytes behind it. */
public final class Slice {
  /** Lets a decoder load a whole word at any byte of the range. */
  public static final int PADDING = 64;

  public static final Slice EMPTY = new Slice(new byte[PADDING], 0, 0);

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  final byte[] bytes;
  final int start;
  final int end;

  public Slice(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  public static Slice copyOf(byte[] bytes) {
    return new Slice(Arrays.copyOf(bytes, bytes.length + PADDING), 0, bytes.length);
  }

  static long longAt(byte[] bytes, int index) {
    return (long) LONGS.get(bytes, index);
  }

  static int intAt(byte[] bytes, int index) {
    return (int) INTS.get(bytes, index);
  }

  static CorruptDataException endsEarly() {
    return new CorruptDataException("a page ends before its last value");
  }

  public int length() {
    return end - start;
  }

  public Slice first(long count) {
    return new Slice(bytes, start, start + checked(count));
  }

  public Slice after(long count) {
    return new Slice(bytes, start + checked(count), end);
  }

  /** The bytes that a leading four-byte length announces. */
  public Slice lengthPrefixed() {
    return after(Integer.BYTES).first(intAt(bytes, start));
  }

  ByteBuffer asBuffer() {
    return ByteBuffer.wrap(bytes, start, length()).slice();
  }

  private int checked(long count) {
    if (count < 0 || count > length()) {
      throw new CorruptDataException(
          "a page needs %d bytes where it has %d left".formatted(count, length()));
    }
    return (int) count;
  }
}
