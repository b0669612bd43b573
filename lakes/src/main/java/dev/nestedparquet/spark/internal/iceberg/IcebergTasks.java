package dev.nestedparquet.spark.internal.iceberg;

import dev.nestedparquet.jointree.internal.join.Part;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.Deletes;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.TableEntry;
import dev.nestedparquet.spark.internal.FileSet;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.exec.FilePartitionTask;
import dev.nestedparquet.spark.internal.exec.ScanSource;
import dev.nestedparquet.spark.internal.exec.SparkMetrics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.ScanTask;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.datasources.v2.DataSourceRDDPartition;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.jspecify.annotations.Nullable;

/** The files of an Iceberg scan, in the partitions that Iceberg has dealt them to. */
final class IcebergTasks implements ScanSource {
  private final BatchScanExec scan;
  private final FileSet files;
  private final IcebergColumns columns;
  private final Split.Ranges ranges;

  IcebergTasks(BatchScanExec scan, FileSet files, IcebergColumns columns, Split.Ranges ranges) {
    this.scan = scan;
    this.files = files;
    this.columns = columns;
    this.ranges = ranges;
  }

  @Override
  public FileSet files() {
    return files;
  }

  @Override
  public Partitioning partitioning() {
    return scan.outputPartitioning();
  }

  @Override
  public List<Task> tasks(
      ScanPlan plan, List<Expression> fileFilters, Map<String, SQLMetric> metrics) {
    long start = System.nanoTime();
    Map<String, DataFile> read = new HashMap<>();
    List<Task> tasks = new ArrayList<>();
    for (InputPartition partition : partitions(fileFilters)) {
      List<Split.Piece> pieces = new ArrayList<>();
      for (ScanTask planned : new PlannedPartition(partition).tasks()) {
        FileScanTask task = planned.asFileScanTask();
        DataFile file = file(task);
        read.put(file.location(), file);
        pieces.add(
            new Split.Piece(
                file, null, new Part(task.start(), task.start() + task.length(), file.length())));
      }
      tasks.add(
          new FilePartitionTask(
              new Split(tasks.size(), pieces, ranges),
              pieces.stream().map(piece -> piece.file().location()).toList(),
              List.of(partition.preferredLocations())));
    }
    SparkMetrics.setListing(metrics, read.values(), start);
    return tasks;
  }

  /** Spark's own operator hands the results of dynamic pruning to Iceberg, which plans anew. */
  private List<InputPartition> partitions(List<Expression> runtimeFilters) {
    if (runtimeFilters.isEmpty()) {
      return Scala.list(scan.inputPartitions());
    }
    BatchScanExec pruned =
        Plans.copyWith(scan, Map.of("runtimeFilters", Scala.seq(runtimeFilters)));
    return Arrays.stream(pruned.inputRDD().partitions())
        .flatMap(
            partition ->
                Scala.list(((DataSourceRDDPartition) partition).inputPartitions()).stream())
        .toList();
  }

  private DataFile file(FileScanTask task) {
    Deletes deletes =
        task.deletes().isEmpty() ? null : new IcebergDeletes(task, (IcebergAccess) files.access());
    return new DataFile(
        0,
        task.file().location(),
        task.file().fileSizeInBytes(),
        DataFile.UNPINNED,
        columns.constants(task),
        new TableEntry(columns.defaults(), deletes));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IcebergTasks tasks
        && scan.batch().equals(tasks.scan.batch())
        && scan.schema().equals(tasks.scan.schema())
        && ranges == tasks.ranges;
  }

  @Override
  public int hashCode() {
    return scan.batch().hashCode();
  }

  /** Iceberg's own words, which tell the snapshot and the filters that it prunes by. */
  @Override
  public String toString() {
    return scan.scan().description();
  }
}
