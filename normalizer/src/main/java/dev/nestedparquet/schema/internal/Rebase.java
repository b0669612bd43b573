package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Moves one column's dates or timestamps to the Gregorian calendar and to UTC.
 *
 * @param option the option that chooses the mode
 * @param localZone the zone whose local time the values hold; null for UTC
 */
public record Rebase(
    Calendars.Mode mode,
    String option,
    String writerZone,
    @Nullable String localZone,
    Calendars.JulianRule rule)
    implements Serializable {
  /** 1582-10-15, from when the calendars agree. */
  private static final long FIRST_COMMON_DAY = -141_427;

  /** 1900-01-01, from when the JDK's old and new zone rules agree too. */
  private static final long FIRST_COMMON_MICROS = -2_208_988_800_000_000L;

  private static final long MICROS_PER_SECOND = 1_000_000;

  /** Whether a stored value, and every later one, stands as it is. */
  public boolean keeps(ScalarType type, long value) {
    return localZone == null
        && value >= (type.kind() == ScalarType.Kind.DATE ? FIRST_COMMON_DAY : FIRST_COMMON_MICROS);
  }

  public long days(long stored) {
    return stored < FIRST_COMMON_DAY && isJulian() ? Julian.toGregorianDays(stored) : stored;
  }

  public long micros(long stored) {
    long micros =
        stored < FIRST_COMMON_MICROS && isJulian() ? rule.toGregorian(writerZone, stored) : stored;
    if (localZone == null) {
      return micros;
    }
    LocalDateTime local =
        LocalDateTime.ofEpochSecond(Math.floorDiv(micros, MICROS_PER_SECOND), 0, ZoneOffset.UTC);
    return local.atZone(ZoneId.of(localZone)).toEpochSecond() * MICROS_PER_SECOND
        + Math.floorMod(micros, MICROS_PER_SECOND);
  }

  private boolean isJulian() {
    if (mode == Calendars.Mode.EXCEPTION) {
      throw new FileFault(
          Code.SCHEMA_MISMATCH,
          "it has a date before 1582-10-15 or a timestamp before 1900, and does not say in which calendar;"
              + " set the option "
              + option
              + " to CORRECTED or LEGACY",
          rule.refusal(option));
    }
    return mode == Calendars.Mode.LEGACY;
  }
}
