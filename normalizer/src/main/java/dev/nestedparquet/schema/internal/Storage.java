package dev.nestedparquet.schema.internal;

/** How the physical values of a column stand for its logical ones. */
public enum Storage {
  /** As they are. */
  DIRECT,
  UNSIGNED_32,
  UNSIGNED_64,
  /** A big-endian two's complement integer. */
  DECIMAL_BYTES,
  TIME_MILLIS,
  TIME_MICROS,
  TIMESTAMP_MILLIS,
  TIMESTAMP_NANOS,
  /** Nanoseconds of the day, then a Julian day. */
  TIMESTAMP_INT96,
  FLOAT16,
  UUID,
  /** Bytes under an annotation whose meaning, and so whose order, we do not apply. */
  OPAQUE,
  /** None: the column is annotated as always null. */
  ALWAYS_NULL,
  /** A decimal whose precision or scale no type of ours can hold. */
  UNREADABLE_DECIMAL
}
