package dev.nestedparquet.schema.internal;

import java.io.Serializable;

/**
 * The choices that decide how the columns of a file are found and typed. They mirror Spark's
 * settings.
 *
 * @param binaryAsString whether a byte array with no annotation is a string
 * @param localTimestamps whether a timestamp that is not adjusted to UTC is a TIMESTAMP_NTZ
 * @param nanosAsLong whether a nanosecond timestamp is a BIGINT, and not cut to microseconds
 * @param unknownAsVoid whether a column that is annotated as always null is VOID, and not its
 *     physical type
 * @param caseSensitive whether a name matches only a field that is spelled in the same case
 */
public record TypeOptions(
    boolean binaryAsString,
    boolean localTimestamps,
    boolean nanosAsLong,
    boolean unknownAsVoid,
    boolean caseSensitive,
    Calendars calendars,
    ReadSchema expected)
    implements Serializable {
  public static final TypeOptions DEFAULT = new TypeOptions(false, true, false, false);

  public TypeOptions(
      boolean binaryAsString, boolean localTimestamps, boolean nanosAsLong, boolean unknownAsVoid) {
    this(
        binaryAsString,
        localTimestamps,
        nanosAsLong,
        unknownAsVoid,
        false,
        Calendars.DEFAULT,
        ReadSchema.UNKNOWN);
  }

  public TypeOptions with(Calendars others) {
    return new TypeOptions(
        binaryAsString,
        localTimestamps,
        nanosAsLong,
        unknownAsVoid,
        caseSensitive,
        others,
        expected);
  }

  public TypeOptions with(ReadSchema schema) {
    return new TypeOptions(
        binaryAsString,
        localTimestamps,
        nanosAsLong,
        unknownAsVoid,
        caseSensitive,
        calendars,
        schema);
  }
}
