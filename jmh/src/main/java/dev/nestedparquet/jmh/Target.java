package dev.nestedparquet.jmh;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** A bound on the geometric mean of some times over the geometric mean of others. */
record Target(String title, List<Cell> over, List<Cell> under, Bound bound, double limit) {
  enum Bound {
    AT_LEAST,
    AT_MOST,
    /** Holds for each pair of times, and not only for their means. */
    EACH_AT_LEAST
  }

  /** Over these cases, our engine is at least {@code limit} times as fast as the peer. */
  static Target faster(Engine ours, Engine peer, List<Case> cases, double limit) {
    return new Target(
        ours.title() + ": speed-up over " + peer.title(),
        Cell.of(cases, peer),
        Cell.of(cases, ours),
        Bound.AT_LEAST,
        limit);
  }

  /** Our engine is at least {@code limit} times as fast as the peer even in its worst case. */
  static Target fasterInEach(Engine ours, Engine peer, List<Case> cases, double limit) {
    return new Target(
        ours.title() + ": worst speed-up over " + peer.title(),
        Cell.of(cases, peer),
        Cell.of(cases, ours),
        Bound.EACH_AT_LEAST,
        limit);
  }

  /** One engine takes at most {@code limit} times as long on the hard cases as on the easy ones. */
  static Target slower(Engine engine, String what, List<Case> hard, List<Case> easy, double limit) {
    return new Target(
        engine.title() + ": " + what,
        Cell.of(hard, engine),
        Cell.of(easy, engine),
        Bound.AT_MOST,
        limit);
  }

  /** Empty unless every one of the times was measured. */
  OptionalDouble ratio(Results results) {
    OptionalDouble dividend = results.geometricMean(over);
    OptionalDouble divisor = results.geometricMean(under);
    if (dividend.isEmpty() || divisor.isEmpty()) {
      return OptionalDouble.empty();
    }
    return bound == Bound.EACH_AT_LEAST
        ? IntStream.range(0, over.size())
            .mapToDouble(at -> results.median(over.get(at)) / results.median(under.get(at)))
            .min()
        : OptionalDouble.of(dividend.getAsDouble() / divisor.getAsDouble());
  }

  boolean isMetBy(double ratio) {
    return bound == Bound.AT_MOST ? ratio <= limit : ratio >= limit;
  }
}
