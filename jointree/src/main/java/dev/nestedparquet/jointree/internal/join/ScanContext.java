package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Conditions;
import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.file.BufferPool;
import dev.nestedparquet.scan.internal.file.TaskReads;
import dev.nestedparquet.scan.internal.page.ScanMetrics;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What all row groups of one split share.
 *
 * @param checkCancelled throws if the scan should stop; it is run between batches
 */
public record ScanContext(
    ScanPlan plan,
    JoinTree tree,
    Set<ScanColumn> columns,
    List<ScanTerm> filters,
    boolean wholeRecords,
    ScanSettings settings,
    int splitId,
    BufferPool pool,
    ScanMetrics metrics,
    TaskReads reads,
    Runnable checkCancelled) {

  public static ScanContext of(
      ScanPlan plan, ScanSettings settings, int splitId, Runnable checkCancelled) {
    return of(plan, settings, splitId, checkCancelled, null);
  }

  /** Likewise, for a task that shares remote footers and indexes with those of an equal scan. */
  public static ScanContext of(
      ScanPlan plan,
      ScanSettings settings,
      int splitId,
      Runnable checkCancelled,
      @Nullable Object scan) {
    return new ScanContext(
        plan,
        plan.joinTree(),
        plan.columns(),
        Conditions.simplify(plan.filters()),
        plan.needsWholeRecords(),
        settings,
        splitId,
        new BufferPool(),
        new ScanMetrics(),
        new TaskReads(scan, settings.readAheadBytes()),
        checkCancelled);
  }
}
