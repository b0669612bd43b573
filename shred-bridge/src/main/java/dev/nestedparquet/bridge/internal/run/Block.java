package dev.nestedparquet.bridge.internal.run;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;
import scala.collection.AbstractIterator;

/** Rows packed into one array, which Spark can cache without looking at each of them. */
final class Block implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int TARGET_BYTES = 1 << 18;

  /** Each row follows its length, which takes a whole word so that the rows stay aligned. */
  private static final int HEADER_BYTES = Long.BYTES;

  private final byte[] bytes;
  private final int rows;

  private Block(byte[] bytes, int rows) {
    this.bytes = bytes;
    this.rows = rows;
  }

  /** Takes the next rows, at least one. */
  static Block pack(scala.collection.Iterator<InternalRow> input, UnsafeProjection toUnsafe) {
    byte[] bytes = new byte[1024];
    int size = 0;
    int rows = 0;
    while (size < TARGET_BYTES && input.hasNext()) {
      InternalRow next = input.next();
      UnsafeRow row = next instanceof UnsafeRow unsafe ? unsafe : toUnsafe.apply(next);
      int end = size + HEADER_BYTES + row.getSizeInBytes();
      if (end > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(end, 4 * bytes.length));
      }
      Platform.putLong(bytes, (long) Platform.BYTE_ARRAY_OFFSET + size, row.getSizeInBytes());
      row.writeToMemory(bytes, (long) Platform.BYTE_ARRAY_OFFSET + size + HEADER_BYTES);
      size = end;
      rows++;
    }
    return new Block(Arrays.copyOf(bytes, size), rows);
  }

  int rows() {
    return rows;
  }

  int size() {
    return bytes.length;
  }

  /** The rows, each valid until the next is taken. */
  scala.collection.Iterator<InternalRow> unpack(int columns) {
    UnsafeRow row = new UnsafeRow(columns);
    return new AbstractIterator<>() {
      private int offset;

      @Override
      public boolean hasNext() {
        return offset < bytes.length;
      }

      @Override
      public InternalRow next() {
        long start = (long) Platform.BYTE_ARRAY_OFFSET + offset;
        int size = (int) Platform.getLong(bytes, start);
        row.pointTo(bytes, start + HEADER_BYTES, size);
        offset += HEADER_BYTES + size;
        return row;
      }
    };
  }
}
