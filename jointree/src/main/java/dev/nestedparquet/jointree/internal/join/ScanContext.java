package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Conditions;
import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.file.BufferPool;
import dev.nestedparquet.scan.internal.page.ScanMetrics;
import java.util.List;
import java.util.Set;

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
    Runnable checkCancelled) {

  public static ScanContext of(
      ScanPlan plan, ScanSettings settings, int splitId, Runnable checkCancelled) {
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
        checkCancelled);
  }
}
