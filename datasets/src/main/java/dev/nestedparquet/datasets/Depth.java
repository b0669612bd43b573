package dev.nestedparquet.datasets;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The same random integers as the leaves of seven files, nested 0 to 6 lists deep. A row at level N
 * has a random, non-negative {@code vN} and, above the leaves, a list {@code l(N+1)} of ten rows.
 * The root also has a rising {@code id}, for filters that keep neighbouring records.
 */
final class Depth {
  private static final long LEAVES = 10_000_000;
  private static final int MAX_DEPTH = 6;
  private static final int LIST_SIZE = 10;

  private final int depth;
  private final long leaves;
  private final long seed;

  private Depth(int depth, long leaves, long seed) {
    this.depth = depth;
    this.leaves = leaves;
    this.seed = seed;
  }

  static List<Table<?>> tables(double scale, long seed) {
    return IntStream.rangeClosed(0, MAX_DEPTH)
        .<Table<?>>mapToObj(
            depth -> new Depth(depth, Sequences.scaled(LEAVES, scale), seed).table())
        .toList();
  }

  private Table<Long> table() {
    return new Table<>("depth-" + depth, layout(0), Sequences.range(0, rowCount(0), row -> row));
  }

  /** The layout of a row, which is known by its index among all rows of its level. */
  private Layout.Struct<Long> layout(int level) {
    Layout.Struct<Long> struct = Layout.struct();
    if (level == 0) {
      struct = struct.with("id", Layout.BIGINT, row -> row);
    }
    // Seeded by the distance from the leaves, so that these are the same at every depth.
    long levelSeed = new SplittableRandom(seed * (MAX_DEPTH + 1) + depth - level).nextLong();
    struct =
        struct.with(
            "v" + level, Layout.INT, row -> new SplittableRandom(levelSeed + row).nextInt() >>> 1);
    if (level == depth) {
      return struct;
    }
    long children = rowCount(level + 1);
    return struct.withList(
        "l" + (level + 1),
        layout(level + 1),
        row ->
            Sequences.range(
                row * LIST_SIZE, Math.min(children, (row + 1) * LIST_SIZE), child -> child));
  }

  private long rowCount(int level) {
    return level == depth ? leaves : (rowCount(level + 1) + LIST_SIZE - 1) / LIST_SIZE;
  }
}
