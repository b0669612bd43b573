package dev.nestedparquet.spark.differential;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.apache.spark.sql.types.DataType;

/** Seeded choices, and fresh names. */
final class Draws {
  final Random random;
  private int names;

  Draws(long seed) {
    // The first numbers of neighbouring seeds would be alike.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  String pick(String... choices) {
    return pick(List.of(choices));
  }

  /** Draws one of the choices, and leaves the others undrawn. */
  @SafeVarargs
  final <T> T oneOf(Supplier<T>... choices) {
    return choices[below(choices.length)].get();
  }

  String name() {
    return "x" + names++;
  }

  Term variable(DataType type) {
    return new Term(name(), type);
  }
}
