package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.util.DecimalUtility;

/**
 * Writes one batch in Arrow's layout. Its buffers are new, since the caller may still share those
 * of the batch before. The vectors must be those of a {@link BatchCollector}, whose bytes and
 * elements lie in the order of the rows with nothing between, as Arrow's do.
 */
final class ArrowBatchWriter {
  private final BufferAllocator allocator;
  private final BatchReader batch;
  private final List<ArrowFieldNode> nodes = new ArrayList<>();
  private final List<ArrowBuf> buffers = new ArrayList<>();
  private int nextColumn;
  private String column = "";

  private ArrowBatchWriter(BufferAllocator allocator, BatchReader batch) {
    this.allocator = allocator;
    this.batch = batch;
  }

  /** Writes a batch whose columns are the fields' {@link OutputField#expressions}. */
  static ArrowRecordBatch write(
      List<OutputField> fields, BatchReader batch, int rows, BufferAllocator allocator) {
    ArrowBatchWriter writer = new ArrowBatchWriter(allocator, batch);
    try {
      writer.writeFields(fields, rows);
      // The record batch takes references of its own.
      return new ArrowRecordBatch(rows, writer.nodes, writer.buffers);
    } finally {
      writer.buffers.forEach(ArrowBuf::close);
    }
  }

  private void writeFields(List<OutputField> fields, int rows) {
    for (OutputField field : fields) {
      Vector source = batch.column(nextColumn++);
      column = field.name();
      if (field instanceof OutputField.Struct struct) {
        nodes.add(new ArrowFieldNode(rows, rows - writeBooleans(source.values(), rows)));
        writeFields(struct.fields(), rows);
      } else {
        write(source, rows);
      }
    }
  }

  /** Returns how many of the values are null. */
  private int write(Vector source, int count) {
    int nulls = source.isVoid() ? count : writeValidity(source, count);
    nodes.add(new ArrowFieldNode(count, nulls));
    if (source.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        write(source.field(i), count);
      }
    } else if (source.fieldType() instanceof FieldType.Repeated list) {
      int elements = writeOffsets(source, count);
      if (list.shape() == FieldType.Shape.MAP) {
        writeEntries(source.elements(), list.row().fields().size() > 1, elements);
      } else {
        write(source.elements(), elements);
      }
    } else {
      writeScalars(source, count);
    }
    return nulls;
  }

  private void writeEntries(Vector entries, boolean hasValues, int count) {
    nodes.add(new ArrowFieldNode(count, writeValidity(entries, count)));
    if (write(entries.field(0), count) > 0) {
      throw new NestedParquetException(
          Code.UNSUPPORTED,
          "The column '%s' has a map with a null key, which Arrow cannot hold. Flatten the map."
              .formatted(column));
    }
    write(hasValues ? entries.field(1) : new Vector(ListTypes.VOID, 0), count);
  }

  private void writeScalars(Vector source, int count) {
    long[] values = source.values();
    switch (source.type().kind()) {
      case VOID -> {}
      case BOOLEAN -> writeBooleans(values, count);
      case TINYINT -> {
        ArrowBuf data = allocate(count);
        for (int i = 0; i < count; i++) {
          data.setByte(i, (int) values[i]);
        }
      }
      case SMALLINT -> {
        ArrowBuf data = allocate((long) count * Short.BYTES);
        for (int i = 0; i < count; i++) {
          data.setShort((long) i * Short.BYTES, (int) values[i]);
        }
      }
      case INT, DATE, FLOAT -> writeInts(values, count, source.type().kind());
      case BIGINT, DOUBLE, TIME, TIMESTAMP, TIMESTAMP_NTZ -> {
        ArrowBuf data = allocate((long) count * Long.BYTES);
        for (int i = 0; i < count; i++) {
          data.setLong((long) i * Long.BYTES, values[i]);
        }
      }
      case DECIMAL -> writeDecimals(source, count);
      case STRING, BINARY -> {
        int length = writeOffsets(source, count);
        allocate(length).setBytes(0, source.bytes(), 0, length);
      }
    }
  }

  private void writeInts(long[] values, int count, ScalarType.Kind kind) {
    boolean isFloat = kind == ScalarType.Kind.FLOAT;
    ArrowBuf data = allocate((long) count * Integer.BYTES);
    for (int i = 0; i < count; i++) {
      data.setInt(
          (long) i * Integer.BYTES,
          isFloat
              ? Float.floatToRawIntBits((float) Double.longBitsToDouble(values[i]))
              : (int) values[i]);
    }
  }

  private void writeDecimals(Vector source, int count) {
    int width = DecimalVector.TYPE_WIDTH;
    ArrowBuf data = allocate((long) count * width);
    long[] values = source.values();
    for (int i = 0; i < count; i++) {
      if (!source.holdsBytes()) {
        DecimalUtility.writeLongToArrowBuf(values[i], data, i, width);
      } else if (Vector.length(values[i]) == 0) {
        data.setZero((long) i * width, width);
      } else {
        DecimalUtility.writeByteArrayToArrowBuf(source.copyOfBytes(i), data, i, width);
      }
    }
  }

  /** Returns the length of all strings, or of all lists. */
  private int writeOffsets(Vector source, int count) {
    ArrowBuf offsets = allocate((count + 1L) * Integer.BYTES);
    long[] references = source.values();
    int total = 0;
    for (int i = 0; i < count; i++) {
      offsets.setInt((long) i * Integer.BYTES, total);
      total += Vector.length(references[i]);
    }
    offsets.setInt((long) count * Integer.BYTES, total);
    return total;
  }

  /** Returns how many of the values are null. */
  private int writeValidity(Vector source, int count) {
    ArrowBuf bits = allocateBits(count);
    if (!source.mayHaveNulls()) {
      bits.setOne(0L, bits.writerIndex());
      return 0;
    }
    boolean[] nulls = source.nulls();
    int valid = 0;
    for (int first = 0; first < count; first += Byte.SIZE) {
      int octet = 0;
      for (int bit = Math.min(Byte.SIZE, count - first) - 1; bit >= 0; bit--) {
        octet = octet << 1 | (nulls[first + bit] ? 0 : 1);
      }
      bits.setByte(first / Byte.SIZE, octet);
      valid += Integer.bitCount(octet);
    }
    return count - valid;
  }

  /** Returns how many of the values are true. */
  private int writeBooleans(long[] values, int count) {
    ArrowBuf bits = allocateBits(count);
    int set = 0;
    for (int first = 0; first < count; first += Byte.SIZE) {
      int octet = 0;
      for (int bit = Math.min(Byte.SIZE, count - first) - 1; bit >= 0; bit--) {
        octet = octet << 1 | (int) values[first + bit];
      }
      bits.setByte(first / Byte.SIZE, octet);
      set += Integer.bitCount(octet);
    }
    return set;
  }

  private ArrowBuf allocateBits(int count) {
    return allocate((count + Byte.SIZE - 1L) / Byte.SIZE);
  }

  /** The batch's next buffer. Arrow may round its size up, and reads the padding as nulls. */
  private ArrowBuf allocate(long bytes) {
    ArrowBuf buffer = allocator.buffer(bytes);
    buffers.add(buffer);
    buffer.setZero(bytes, buffer.capacity() - bytes);
    return buffer.writerIndex(bytes);
  }
}
