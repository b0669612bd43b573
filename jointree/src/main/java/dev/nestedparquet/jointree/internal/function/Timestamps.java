package dev.nestedparquet.jointree.internal.function;

/**
 * Functions of timestamps, in a zone whose offset never changes. That offset, in microseconds, is a
 * constant and the last argument.
 */
final class Timestamps {
  private static final long DAY = Truncation.DAY.micros();

  /** Nothing overflows within about 146,000 years of 1970. The host judges what lies beyond. */
  private static final long SAFE_MICROS = Long.MAX_VALUE / 2;

  private Timestamps() {}

  static Step ofDate(Invocation call) {
    long offset = offset(call);
    return KernelLoops.mapWithin(call, SAFE_MICROS / DAY, days -> days * DAY - offset);
  }

  static Step date(Invocation call) {
    long offset = offset(call);
    return KernelLoops.map(call, micros -> localDate(micros, offset));
  }

  static Step hour(Invocation call) {
    long offset = offset(call);
    return KernelLoops.map(call, micros -> secondOfDay(micros, offset) / 3600);
  }

  static Step minute(Invocation call) {
    long offset = offset(call);
    return KernelLoops.map(call, micros -> secondOfDay(micros, offset) / 60 % 60);
  }

  static Step second(Invocation call) {
    long offset = offset(call);
    return KernelLoops.map(call, micros -> secondOfDay(micros, offset) % 60);
  }

  /** Needs no zone. Spark rounds towards 1970 here. */
  static Step unixSeconds(Invocation call) {
    return KernelLoops.map(call, micros -> micros / 1_000_000);
  }

  static Step truncate(Invocation call) {
    Truncation unit = Truncation.of(call.argument(1));
    long offset = offset(call);
    long length = unit.micros();
    return unit.spansDays()
        ? KernelLoops.mapWithin(
            call,
            SAFE_MICROS,
            micros -> Dates.truncate(localDate(micros, offset), unit) * DAY - offset)
        : KernelLoops.mapWithin(
            call, SAFE_MICROS, micros -> micros - Math.floorMod(micros + offset, length));
  }

  private static long localDate(long micros, long offset) {
    return Math.floorDiv(micros, DAY) + Math.floorDiv(Math.floorMod(micros, DAY) + offset, DAY);
  }

  private static long secondOfDay(long micros, long offset) {
    return Math.floorMod(Math.floorMod(micros, DAY) + offset, DAY) / 1_000_000;
  }

  private static long offset(Invocation call) {
    return call.argument(call.arguments().size() - 1).values()[0];
  }
}
