package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.ScalarType.Kind;
import java.io.Serializable;
import java.util.Map;
import java.util.TimeZone;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * Which calendar the old dates and timestamps of a file are in. Hive, Impala and Spark 2 count days
 * before October 1582 in the Julian calendar; the format counts all in the Gregorian. Spark says in
 * its footers which it used, and for other writers the reader must be told.
 *
 * @param dates the mode of dates, and of timestamps in 64 bits
 * @param writerZone the zone that Julian timestamps were made in; null for this JVM's
 * @param int96Zone the zone whose local time an INT96 holds, as Impala's do; null for UTC
 */
public record Calendars(
    Mode dates,
    Mode int96,
    @Nullable String writerZone,
    @Nullable String int96Zone,
    JulianRule rule)
    implements Serializable {
  public static final Calendars DEFAULT =
      new Calendars(Mode.CORRECTED, Mode.CORRECTED, null, null, Julian.JDK);

  /** Spark's names for what to do with a value that the calendars disagree on. */
  public enum Mode {
    /** Take it as Gregorian. */
    CORRECTED,
    /** Take it as Julian, and give the Gregorian value that is written the same. */
    LEGACY,
    /** Fail. */
    EXCEPTION,
    /** Take it as Gregorian, whatever the footer says. Spark has no such mode. */
    AS_STORED
  }

  /** Gives the Gregorian timestamp that a zone's clocks show like a Julian one. */
  public interface JulianRule extends Serializable {
    long toGregorian(String zone, long micros);

    /**
     * The host's own error for an old value in the mode {@code EXCEPTION}, given that mode's
     * option.
     */
    default @Nullable RuntimeException refusal(String option) {
      return null;
    }
  }

  /** These defaults, overruled by what a footer says. */
  public Calendars forFile(Map<String, String> properties, String writer) {
    return new Calendars(
        mode(properties, "3.0.0", "org.apache.spark.legacyDateTime", dates),
        mode(properties, "3.1.0", "org.apache.spark.legacyINT96", int96),
        properties.get("org.apache.spark.timeZone"),
        writer.startsWith("parquet-mr") ? null : int96Zone,
        rule);
  }

  /**
   * What a column's values need when they are read as dates or timestamps; null if nothing. Any
   * INT32 can be read as a date.
   */
  @Nullable Rebase rebase(Type physical, ScalarType type, Storage storage) {
    boolean isInt96 = storage == Storage.TIMESTAMP_INT96;
    // No writer of Julian values knew nanoseconds in 64 bits.
    boolean affected =
        physical == Type.INT32 || (isTimestamp(type) && storage != Storage.TIMESTAMP_NANOS);
    Mode mode = isInt96 ? int96 : dates;
    String localZone = isInt96 ? int96Zone : null;
    if (!affected || mode == Mode.AS_STORED || (mode == Mode.CORRECTED && localZone == null)) {
      return null;
    }
    String zone = writerZone == null ? TimeZone.getDefault().getID() : writerZone;
    return new Rebase(
        mode, isInt96 ? "int96RebaseMode" : "datetimeRebaseMode", zone, localZone, rule);
  }

  private static boolean isTimestamp(ScalarType type) {
    return type.kind() == Kind.TIMESTAMP || type.kind() == Kind.TIMESTAMP_NTZ;
  }

  private static Mode mode(
      Map<String, String> properties, String gregorianSince, String legacyKey, Mode otherwise) {
    String version = properties.get("org.apache.spark.version");
    if (version == null || otherwise == Mode.AS_STORED) {
      return otherwise;
    }
    return version.compareTo(gregorianSince) < 0 || properties.containsKey(legacyKey)
        ? Mode.LEGACY
        : Mode.CORRECTED;
  }
}
