package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Conditions;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.spark.internal.FileSet;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.types.StructType;

/**
 * A relation of our own listing of files, with the columns that a query uses. The planner makes it
 * a {@link NestedScanExec}; should that fail, Spark reads it as any other source.
 *
 * @param relation the fields that are read, in the order of {@code readSchema}
 */
public record NestedScan(FileSet files, Relation relation, StructType readSchema)
    implements ScanSource, Scan, Batch, SupportsReportStatistics {
  private static final int MAX_GROWTH = 4;

  /** A term for each field. */
  public List<ScanTerm> columns() {
    return relation.fields().stream().map(NestedScan::term).toList();
  }

  /** A field as one term. */
  public static ScanTerm term(OutputField field) {
    return field instanceof OutputField.Struct struct
        ? Call.struct(
            Conditions.isPresent(struct.present()),
            struct.fields().stream().map(NestedScan::term).toList())
        : field.scalar();
  }

  @Override
  public Partitioning partitioning() {
    return new UnknownPartitioning(0);
  }

  @Override
  public boolean isAligned() {
    return columns().contains(new ScanColumn.SplitId());
  }

  @Override
  public List<Task> tasks(
      ScanPlan plan, List<Expression> fileFilters, Map<String, SQLMetric> metrics) {
    long start = System.nanoTime();
    FileSet pruned = files.prunedFor(plan);
    List<Task> tasks = splits(pruned, plan).stream().<Task>map(SplitPartition::new).toList();
    SparkMetrics.setListing(metrics, pruned.files().files(), start);
    return tasks;
  }

  private List<Split> splits(FileSet pruned, ScanPlan plan) {
    if (isAligned()) {
      return pruned.alignedSplits();
    }
    // A task that reads a few columns and gives a few groups would be mostly overhead.
    double growth =
        plan.aggregation() == null ? 1 : 1 / SizeEstimate.shareRead(pruned.files(), plan);
    return pruned.splits((int) Math.max(1, Math.min(MAX_GROWTH, growth)));
  }

  private ScanPlan wholeScan() {
    return new ScanPlan(relation.occurrences(), List.of(), columns(), null, ScanPlan.NO_LIMIT);
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return splits(files, wholeScan()).stream()
        .map(SplitPartition::new)
        .toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new ReaderFactory(TaskOpener.of(files, wholeScan()), readSchema);
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  @Override
  public Statistics estimateStatistics() {
    return SizeEstimate.of(files.files(), wholeScan(), readSchema);
  }

  @Override
  public String description() {
    return "NestedParquet JoinTree: " + wholeScan().joinTree();
  }

  @Override
  public String toString() {
    return files.toString();
  }
}
