package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.nio.charset.StandardCharsets;

/** What a date or a timestamp is cut down to. A call names it by a constant. */
public enum Truncation {
  SECOND(1),
  MINUTE(60),
  HOUR(3600),
  DAY(86_400),
  WEEK(0),
  MONTH(0),
  QUARTER(0),
  YEAR(0);

  private final int seconds;

  Truncation(int seconds) {
    this.seconds = seconds;
  }

  static Truncation of(Vector name) {
    return valueOf(new String(name.copyOfBytes(0), StandardCharsets.UTF_8));
  }

  /** Whether the unit is longer than a day, and so starts where the calendar says. */
  public boolean spansDays() {
    return seconds == 0;
  }

  /** The length of a unit that does not {@linkplain #spansDays span days}. */
  long micros() {
    return seconds * 1_000_000L;
  }
}
