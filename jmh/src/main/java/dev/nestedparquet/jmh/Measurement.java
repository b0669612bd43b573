package dev.nestedparquet.jmh;

import java.util.List;
import java.util.stream.Stream;

/**
 * What one engine did on one case.
 *
 * @param firstMillis the time of the first run of all
 * @param millis the time of each run after the warm-up
 * @param heapBytes the most live heap that was seen, or 0 if it was not sampled
 * @param tasks those of the last timed run
 */
record Measurement(
    double firstMillis,
    List<Double> millis,
    long heapBytes,
    TaskWatch.Totals tasks,
    Answer answer) {
  Measurement firstRun() {
    return new Measurement(firstMillis, List.of(firstMillis), heapBytes, tasks, answer);
  }

  Measurement withTimesOf(Measurement other) {
    List<Double> both = Stream.concat(millis.stream(), other.millis.stream()).toList();
    return new Measurement(firstMillis, both, heapBytes, tasks, answer);
  }

  double median() {
    double[] sorted = millis.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
