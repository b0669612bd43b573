package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.scan.internal.page.ScanMetrics;
import dev.nestedparquet.scan.internal.page.ScanMetrics.Counter;
import dev.nestedparquet.spark.internal.Scala;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;

/** The SQL metrics of a scan: those of Spark's own, under the same names, and what was skipped. */
public final class SparkMetrics {
  static final String FILES = "numFiles";
  static final String FILES_SIZE = "filesSize";
  static final String METADATA_TIME = "metadataTime";
  static final String PARTITIONS = "numPartitions";
  static final String PRUNING_TIME = "pruningTime";
  static final String BYTES_READ = "bytesRead";
  static final String ROWS_SCANNED = "numScannedRows";
  private static final String SCAN_TIME = "scanTime";

  /** Those that the driver sets. */
  static final List<String> OF_LISTING =
      List.of(FILES, FILES_SIZE, METADATA_TIME, PARTITIONS, PRUNING_TIME);

  private static final Map<String, Counter> COUNTERS =
      Map.of(
          "rowGroupsRead", Counter.ROW_GROUPS_READ,
          "rowGroupsSkipped", Counter.ROW_GROUPS_SKIPPED,
          "pagesRead", Counter.PAGES_READ,
          "pagesSkipped", Counter.PAGES_SKIPPED);

  private SparkMetrics() {}

  static Map<String, SQLMetric> create(SparkContext context) {
    Map<String, SQLMetric> metrics = new HashMap<>();
    metrics.put(FILES, SQLMetrics.createMetric(context, "number of files read"));
    metrics.put(FILES_SIZE, SQLMetrics.createSizeMetric(context, "size of files read", -1));
    metrics.put(METADATA_TIME, SQLMetrics.createTimingMetric(context, "metadata time", -1));
    metrics.put(PARTITIONS, SQLMetrics.createMetric(context, "number of partitions read"));
    metrics.put(
        PRUNING_TIME, SQLMetrics.createTimingMetric(context, "dynamic partition pruning time", -1));
    metrics.put(SCAN_TIME, SQLMetrics.createTimingMetric(context, "scan time", -1));
    metrics.put(BYTES_READ, SQLMetrics.createSizeMetric(context, "size of data read", -1));
    metrics.put(ROWS_SCANNED, SQLMetrics.createMetric(context, "number of rows after filters"));
    COUNTERS.forEach(
        (name, counter) ->
            metrics.put(
                name,
                SQLMetrics.createMetric(
                    context, counter.name().toLowerCase(Locale.ROOT).replace('_', ' '))));
    return metrics;
  }

  static SQLMetric named(Map<String, SQLMetric> metrics, String name) {
    return Objects.requireNonNull(metrics.get(name), name);
  }

  /** Sets the metrics of a listing that began at this {@link System#nanoTime}. */
  public static void setListing(
      Map<String, SQLMetric> metrics, Collection<DataFile> files, long start) {
    named(metrics, FILES).set(files.size());
    named(metrics, FILES_SIZE).set(files.stream().mapToLong(DataFile::length).sum());
    named(metrics, PARTITIONS)
        .set(
            files.stream()
                .map(DataFile::partition)
                .filter(values -> !values.isEmpty())
                .distinct()
                .count());
    named(metrics, METADATA_TIME).set(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
  }

  static void postListing(SparkContext context, Map<String, SQLMetric> metrics) {
    SQLMetrics.postDriverMetricUpdates(
        context,
        context.getLocalProperty(SQLExecution.EXECUTION_ID_KEY()),
        Scala.seq(OF_LISTING.stream().map(name -> named(metrics, name)).toList()));
  }

  static void addTask(Map<String, SQLMetric> metrics, ScanMetrics counts, long nanos) {
    named(metrics, SCAN_TIME).add(TimeUnit.NANOSECONDS.toMillis(nanos));
    COUNTERS.forEach((name, counter) -> named(metrics, name).add(counts.value(counter)));
  }
}
