package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.schema.internal.TypeOptions;
import dev.nestedparquet.spark.internal.FileAccess;
import dev.nestedparquet.spark.internal.FileSet;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.apache.spark.TaskContext;

/** What every task of a scan needs. */
record TaskOpener(
    UUID id, ScanPlan plan, ScanSettings settings, TypeOptions types, FileAccess access)
    implements Serializable {
  static TaskOpener of(FileSet files, ScanPlan plan) {
    return new TaskOpener(
        UUID.randomUUID(), plan, files.settings(), files.files().types(), files.access());
  }

  ScanContext context(int split) {
    TaskContext task = TaskContext.get();
    // A later run of the same scan is another stage, and may find other files under the same names.
    Object run = List.of(id, task.stageId(), task.stageAttemptNumber());
    return ScanContext.of(plan, settings, split, task::killTaskIfInterrupted, run);
  }

  /** The rows of a task, before any aggregation. */
  BatchReader open(ScanSource.Task task, ScanContext context) {
    return task.open(context, access.opener(), types);
  }
}
