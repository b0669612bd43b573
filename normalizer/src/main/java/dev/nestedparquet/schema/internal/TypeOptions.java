package dev.nestedparquet.schema.internal;

import java.io.Serializable;

/**
 * The choices that decide a column's type. They mirror Spark's settings.
 *
 * @param binaryAsString whether a byte array with no annotation is a string
 * @param localTimestamps whether a timestamp that is not adjusted to UTC is a TIMESTAMP_NTZ
 * @param nanosAsLong whether a nanosecond timestamp is a BIGINT, and not cut to microseconds
 * @param unknownAsVoid whether a column that is annotated as always null is VOID, and not its
 *     physical type
 */
public record TypeOptions(
    boolean binaryAsString, boolean localTimestamps, boolean nanosAsLong, boolean unknownAsVoid)
    implements Serializable {
  public static final TypeOptions DEFAULT = new TypeOptions(false, true, false, false);
}
