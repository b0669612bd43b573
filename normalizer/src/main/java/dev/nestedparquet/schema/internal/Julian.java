package dev.nestedparquet.schema.internal;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;

/** Converts from the JDK's old calendar, which is Julian before October 1582. */
enum Julian implements Calendars.JulianRule {
  JDK;

  private static final long MILLIS_PER_DAY = 86_400_000;

  static long toGregorianDays(long days) {
    return label(calendar("UTC", days * MILLIS_PER_DAY)).toEpochDay();
  }

  @Override
  public long toGregorian(String zone, long micros) {
    Calendar old = calendar(zone, Math.floorDiv(micros, 1000));
    Instant second =
        label(old)
            .atTime(
                old.get(Calendar.HOUR_OF_DAY), old.get(Calendar.MINUTE), old.get(Calendar.SECOND))
            .atZone(old.getTimeZone().toZoneId())
            .toInstant();
    return Math.addExact(
        Math.multiplyExact(second.getEpochSecond(), 1_000_000), Math.floorMod(micros, 1_000_000));
  }

  private static Calendar calendar(String zone, long millis) {
    Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone), Locale.ROOT);
    calendar.setTimeInMillis(millis);
    return calendar;
  }

  /** A leap day that the Gregorian calendar lacks becomes the first of March. */
  private static LocalDate label(Calendar old) {
    int year = old.get(Calendar.YEAR);
    return LocalDate.of(
            old.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
            old.get(Calendar.MONTH) + 1,
            1)
        .plusDays(old.get(Calendar.DAY_OF_MONTH) - 1L);
  }
}
