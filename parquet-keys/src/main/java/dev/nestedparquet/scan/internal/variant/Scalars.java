package dev.nestedparquet.scan.internal.variant;

import dev.nestedparquet.scan.internal.EntryReader;
import dev.nestedparquet.scan.internal.decode.Conversions;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Storage;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.apache.parquet.variant.VariantBuilder;

/** The current values of columns, as parts of a variant. */
final class Scalars {
  private Scalars() {}

  static byte[] bytes(EntryReader column) {
    return column.values().copyOfBytes(column.index());
  }

  static void append(EntryReader column, VariantBuilder builder) {
    Vector values = column.values();
    long value = values.values()[column.index()];
    Storage storage = column.leaf().storage();
    if (storage == Storage.UNREADABLE_DECIMAL) {
      throw Conversions.unreadableDecimal();
    }
    boolean nanos = storage == Storage.TIMESTAMP_NANOS;
    switch (column.leaf().type().kind()) {
      case BOOLEAN -> builder.appendBoolean(value != 0);
      case TINYINT -> builder.appendByte((byte) value);
      case SMALLINT -> builder.appendShort((short) value);
      case INT -> builder.appendInt((int) value);
      case BIGINT -> builder.appendLong(value);
      case FLOAT -> builder.appendFloat((float) Double.longBitsToDouble(value));
      case DOUBLE -> builder.appendDouble(Double.longBitsToDouble(value));
      case DECIMAL -> builder.appendDecimal(values.decimal(column.index()));
      case DATE -> builder.appendDate((int) value);
      case TIME -> builder.appendTime(value / 1_000);
      case TIMESTAMP -> {
        if (nanos) {
          builder.appendTimestampNanosTz(value);
        } else {
          builder.appendTimestampTz(value);
        }
      }
      case TIMESTAMP_NTZ -> {
        if (nanos) {
          builder.appendTimestampNanosNtz(value);
        } else {
          builder.appendTimestampNtz(value);
        }
      }
      case STRING -> {
        String text = new String(bytes(column), StandardCharsets.UTF_8);
        if (storage == Storage.UUID) {
          builder.appendUUID(UUID.fromString(text));
        } else {
          builder.appendString(text);
        }
      }
      case BINARY -> builder.appendBinary(ByteBuffer.wrap(bytes(column)));
      case VOID -> builder.appendNull();
    }
  }
}
