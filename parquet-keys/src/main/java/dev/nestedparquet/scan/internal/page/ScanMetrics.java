package dev.nestedparquet.scan.internal.page;

/** Counts the work of one task, and the work that it was spared. */
public final class ScanMetrics {
  /** What is counted. */
  public enum Counter {
    ROW_GROUPS_READ,
    ROW_GROUPS_SKIPPED,
    /** Data pages that were decompressed. */
    PAGES_READ,
    /** Data pages of the needed columns that were not, as far as the file tells their number. */
    PAGES_SKIPPED
  }

  private final long[] counts = new long[Counter.values().length];

  public void add(Counter counter, long count) {
    counts[index(counter)] += count;
  }

  public long value(Counter counter) {
    return counts[index(counter)];
  }

  @SuppressWarnings("EnumOrdinal")
  private static int index(Counter counter) {
    return counter.ordinal();
  }
}
