package dev.nestedparquet.jointree.internal.function;

import java.time.LocalDate;

/** Functions of dates, which are days since 1970 in the proleptic Gregorian calendar. */
final class Dates {
  /** The calendar repeats itself after 400 years. */
  private static final int DAYS_PER_ERA = 146_097;

  /** From the first of March in the year 0 to 1970. */
  private static final int DAYS_BEFORE_EPOCH = 719_468;

  private Dates() {}

  static Step year(Invocation call) {
    return KernelLoops.map(call, days -> civil(days) >> 9);
  }

  static Step quarter(Invocation call) {
    return KernelLoops.map(call, days -> (monthOf(days) + 2) / 3);
  }

  static Step month(Invocation call) {
    return KernelLoops.map(call, Dates::monthOf);
  }

  static Step day(Invocation call) {
    return KernelLoops.map(call, days -> civil(days) & 31);
  }

  static Step dayOfWeek(Invocation call) {
    return KernelLoops.map(call, days -> Math.floorMod(days + 4, 7) + 1);
  }

  static Step add(Invocation call) {
    return KernelLoops.combine(call, (date, days) -> (int) (date + days));
  }

  static Step subtract(Invocation call) {
    return KernelLoops.combine(call, (date, days) -> (int) (date - days));
  }

  static Step truncate(Invocation call) {
    Truncation unit = Truncation.of(call.argument(1));
    return KernelLoops.mapWithin(call, 1 << 30, days -> truncate(days, unit));
  }

  /** The first day of the week, month, quarter or year. A week starts on Monday. */
  static long truncate(long days, Truncation unit) {
    if (unit == Truncation.WEEK) {
      return days - Math.floorMod(days + 3, 7);
    }
    long date = civil(days);
    if (unit == Truncation.MONTH) {
      return days - (date & 31) + 1;
    }
    int month = unit == Truncation.YEAR ? 1 : (int) ((date >> 5 & 15) - 1) / 3 * 3 + 1;
    return LocalDate.of((int) (date >> 9), month, 1).toEpochDay();
  }

  private static long monthOf(long days) {
    return civil(days) >> 5 & 15;
  }

  /**
   * The year, then four bits for the month and five for the day. It counts in years that start in
   * March, so that a leap day comes last, and every five months have 153 days.
   */
  private static long civil(long days) {
    long era = Math.floorDiv(days + DAYS_BEFORE_EPOCH, DAYS_PER_ERA);
    int ofEra = (int) (days + DAYS_BEFORE_EPOCH - era * DAYS_PER_ERA);
    int year = (ofEra - ofEra / 1460 + ofEra / 36_524 - ofEra / (DAYS_PER_ERA - 1)) / 365;
    int ofYear = ofEra - (365 * year + year / 4 - year / 100);
    int sinceMarch = (5 * ofYear + 2) / 153;
    int day = ofYear - (153 * sinceMarch + 2) / 5 + 1;
    int month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
    return (400 * era + year + (month <= 2 ? 1 : 0)) << 9 | month << 5 | day;
  }
}
