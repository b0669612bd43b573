package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.scan.internal.page.ScanMetrics;
import dev.nestedparquet.scan.internal.page.ScanMetrics.Counter;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** The scan's counters as SQL metrics. Spark makes each by its class name, hence a class each. */
public final class SparkMetrics {
  private static final List<Metric> ALL =
      List.of(new RowGroupsRead(), new RowGroupsSkipped(), new PagesRead(), new PagesSkipped());

  private SparkMetrics() {}

  static CustomMetric[] all() {
    return ALL.toArray(CustomMetric[]::new);
  }

  static CustomTaskMetric[] values(ScanMetrics metrics) {
    return ALL.stream()
        .map(metric -> new Value(metric.name, metrics.value(metric.counter)))
        .toArray(CustomTaskMetric[]::new);
  }

  private record Value(String name, long value) implements CustomTaskMetric {}

  private abstract static class Metric extends CustomSumMetric {
    private final Counter counter;
    private final String name;

    Metric(Counter counter, String name) {
      this.counter = counter;
      this.name = name;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String description() {
      return counter.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** Row groups that were scanned. */
  public static final class RowGroupsRead extends Metric {
    public RowGroupsRead() {
      super(Counter.ROW_GROUPS_READ, "rowGroupsRead");
    }
  }

  /** Row groups that could not give a row. */
  public static final class RowGroupsSkipped extends Metric {
    public RowGroupsSkipped() {
      super(Counter.ROW_GROUPS_SKIPPED, "rowGroupsSkipped");
    }
  }

  /** Data pages that were decompressed. */
  public static final class PagesRead extends Metric {
    public PagesRead() {
      super(Counter.PAGES_READ, "pagesRead");
    }
  }

  /** Data pages of the needed columns that were not. */
  public static final class PagesSkipped extends Metric {
    public PagesSkipped() {
      super(Counter.PAGES_SKIPPED, "pagesSkipped");
    }
  }
}
