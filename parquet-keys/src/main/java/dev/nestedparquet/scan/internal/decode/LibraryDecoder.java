package dev.nestedparquet.scan.internal.decode;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** The delta and byte-stream-split encodings, a value at a time, through parquet-column. */
final class LibraryDecoder implements ValueDecoder {
  private final Type type;
  private final ValuesReader reader;

  LibraryDecoder(Leaf leaf, Encoding encoding, Slice data, int slots) {
    type = leaf.physicalType();
    PrimitiveTypeName name =
        type == Type.BYTE_ARRAY ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(type.name());
    PrimitiveType primitive = new PrimitiveType(Repetition.REQUIRED, name, leaf.length(), "value");
    reader =
        org.apache.parquet.column.Encoding.valueOf(encoding.name())
            .getValuesReader(
                new ColumnDescriptor(new String[0], primitive, 0, 0), ValuesType.VALUES);
    try {
      // A page of nulls may hold no header at all.
      if (data.length() > 0) {
        reader.initFromPage(slots, ByteBufferInputStream.wrap(data.asBuffer()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void read(Vector out, int count) {
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      values[i] =
          switch (type) {
            case BOOLEAN -> reader.readBoolean() ? 1 : 0;
            case INT32 -> reader.readInteger();
            case INT64 -> reader.readLong();
            case FLOAT -> Double.doubleToRawLongBits(reader.readFloat());
            case DOUBLE -> Double.doubleToRawLongBits(reader.readDouble());
            case INT96, BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> {
              byte[] bytes = reader.readBytes().getBytesUnsafe();
              yield out.store(bytes, 0, bytes.length);
            }
          };
    }
  }

  @Override
  public void skip(int count) {
    if (count > 0) {
      reader.skip(count);
    }
  }
}
