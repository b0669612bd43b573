package dev.nestedparquet.datasets;

import java.util.SplittableRandom;

/** Rows whose values are drawn as they are written. They depend only on the seed and the table. */
final class RandomRows {
  /** A row being written: its place in its table or list, and where its values come from. */
  record Row(long index, SplittableRandom random) {
    /** A list of this many rows below this one. */
    Iterable<Row> children(int count) {
      return Sequences.range(0, count, child -> new Row(child, random));
    }

    /** Zero or more, with the given mean; each count is a fixed share less likely than the last. */
    int geometric(double mean) {
      return (int) (random.nextExponential() / Math.log(1 + 1 / mean));
    }

    /** True with this probability. */
    boolean chance(double probability) {
      return random.nextDouble() < probability;
    }

    /** From 0 to below the bound, with small numbers far more likely. */
    long skewed(long bound) {
      return (long) (bound * Math.pow(random.nextDouble(), 2));
    }
  }

  private RandomRows() {}

  static Layout.Struct<Row> struct() {
    return Layout.struct();
  }

  static Table<Row> table(String name, long count, long seed, Layout.Struct<Row> layout) {
    long first = new SplittableRandom(31 * seed + name.hashCode()).nextLong();
    return new Table<>(
        name, layout, Sequences.range(0, count, i -> new Row(i, new SplittableRandom(first + i))));
  }
}
