package dev.nestedparquet.bridge.internal.run;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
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

  /** Collects the rows of one block. */
  static final class Builder {
    private byte[] bytes = new byte[256];
    private int size;
    private int rows;

    /** Copies a row, and gives the bytes that it takes. */
    int add(InternalRow next, UnsafeProjection toUnsafe) {
      UnsafeRow row = next instanceof UnsafeRow unsafe ? unsafe : toUnsafe.apply(next);
      int length = HEADER_BYTES + row.getSizeInBytes();
      if (size + length > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(size + length, 4 * bytes.length));
      }
      Platform.putLong(bytes, (long) Platform.BYTE_ARRAY_OFFSET + size, row.getSizeInBytes());
      row.writeToMemory(bytes, (long) Platform.BYTE_ARRAY_OFFSET + size + HEADER_BYTES);
      size += length;
      rows++;
      return length;
    }

    Block build() {
      return new Block(Arrays.copyOf(bytes, size), rows);
    }
  }

  static JavaRDD<Block> pack(JavaRDD<InternalRow> rows, StructType schema) {
    return rows.mapPartitions(input -> pack(input, UnsafeProjection.create(schema)));
  }

  static Iterator<Block> pack(Iterator<InternalRow> input, UnsafeProjection toUnsafe) {
    return Stream.generate(() -> next(input, toUnsafe))
        .takeWhile(block -> block.rows > 0)
        .iterator();
  }

  private static Block next(Iterator<InternalRow> input, UnsafeProjection toUnsafe) {
    Builder builder = new Builder();
    while (builder.size < TARGET_BYTES && input.hasNext()) {
      builder.add(input.next(), toUnsafe);
    }
    return builder.build();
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
