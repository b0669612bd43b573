package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.Split;
import java.util.List;
import org.apache.spark.SparkContext;

/** Lists the files of another reader's scan, without reading them. */
public final class SourceFiles {
  private SourceFiles() {}

  /** The pieces of all tasks, each a range of a file's bytes. */
  public static List<Split.Piece> of(ScanSource source, SparkContext context) {
    ScanPlan nothing =
        new ScanPlan(List.of(Occurrence.ROOT), List.of(), List.of(), null, ScanPlan.NO_LIMIT);
    return source.tasks(nothing, List.of(), SparkMetrics.create(context)).stream()
        .flatMap(task -> ((FilePartitionTask) task).split().pieces().stream())
        .toList();
  }
}
