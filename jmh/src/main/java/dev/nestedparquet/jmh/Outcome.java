package dev.nestedparquet.jmh;

import org.jspecify.annotations.Nullable;

/** A cell's measurement, or else why there is none. */
record Outcome(Cell cell, @Nullable Measurement measurement, @Nullable String failure) {
  /** This outcome together with that of another JVM. */
  Outcome and(Outcome other) {
    if (measurement == null || other.measurement == null) {
      return measurement == null ? this : other;
    }
    Answer first = measurement.answer();
    Answer second = other.measurement.answer();
    return first.matches(second)
        ? new Outcome(cell, measurement.withTimesOf(other.measurement), null)
        : new Outcome(cell, null, "Gave " + first.rows() + ", then " + second.rows());
  }
}
