package dev.nestedparquet.bridge.internal.local;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.array.ByteArrayMethods;

/**
 * Collects structs as the bytes of an array in a row. Spark's own aggregate makes an object of
 * every field, and encodes them all again at the end.
 */
final class StructArray {
  private static final long START = Platform.BYTE_ARRAY_OFFSET;

  private final UnsafeArrayData array = new UnsafeArrayData();

  /** The structs so far. {@link #finish} moves them up, to put the array's header before them. */
  private byte[] bytes = {};

  private int[] sizes = {};
  private int count;
  private int used;

  void clear() {
    count = 0;
    used = 0;
  }

  void add(UnsafeRow struct) {
    int size = struct.getSizeInBytes();
    reserve(size);
    if (count == sizes.length) {
      sizes = Arrays.copyOf(sizes, 2 * count + 4);
    }
    struct.writeToMemory(bytes, START + used);
    sizes[count++] = size;
    used += size;
  }

  /** The array, which is valid until {@link #clear}. Nothing more may be added. */
  UnsafeArrayData finish() {
    int header = UnsafeArrayData.calculateHeaderPortionInBytes(count);
    reserve(header + (long) Long.BYTES * count);
    int offset = header + Long.BYTES * count;
    System.arraycopy(bytes, 0, bytes, offset, used);
    Arrays.fill(bytes, 0, header, (byte) 0);
    Platform.putLong(bytes, START, count);
    for (int i = 0; i < count; i++) {
      Platform.putLong(
          bytes, START + header + (long) Long.BYTES * i, (long) offset << 32 | sizes[i]);
      offset += sizes[i];
    }
    array.pointTo(bytes, START, offset);
    return array;
  }

  private void reserve(long more) {
    long needed = used + more;
    if (needed > ByteArrayMethods.MAX_ROUNDED_ARRAY_LENGTH) {
      throw new NestedParquetException(
          Code.LIMIT_EXCEEDED,
          "An inner bag has more than 2 GB, which no row of Spark can hold. Leave the result shredded.");
    }
    if (needed > bytes.length) {
      bytes =
          Arrays.copyOf(
              bytes, (int) Math.min(2 * needed, ByteArrayMethods.MAX_ROUNDED_ARRAY_LENGTH));
    }
  }
}
