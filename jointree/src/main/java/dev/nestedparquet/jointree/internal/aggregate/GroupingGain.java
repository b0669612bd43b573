package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;

/**
 * Watches how far a partial aggregation reduces its rows, and says when to hand its groups on. A
 * small table stays in the processor's cache, so it only grows on if rows keep coming back to its
 * older groups. If hardly any rows fall together, the following ones are not grouped at all.
 */
final class GroupingGain {
  /** A table has had its chance when it has this many groups, or bytes of strings and lists. */
  private static final int TRIAL_GROUPS = 1 << 16;

  private static final int TRIAL_BYTES = 16 << 20;

  /**
   * It grows on while there seem to be no more groups than this. Among that many, by the time that
   * n are found, about n * n / (2 * MAX_LIKELY_GROUPS) rows have come back to one.
   */
  private static final int MAX_LIKELY_GROUPS = 1 << 19;

  /** Below this many rows for each group, hashing costs more than it saves the consumer. */
  private static final double MIN_ROWS_PER_GROUP = 1.1;

  /** How many times the rows of a failed trial pass ungrouped before the next one. */
  private static final int PASSED_PER_TRIAL = 32;

  private final boolean collects;
  private final boolean keepsGroupsWhole;
  private final boolean mayPass;

  private long rows;
  private long returns;

  GroupingGain(Aggregation aggregation) {
    List<AggregateCall.Kind> kinds = aggregation.calls().stream().map(AggregateCall::kind).toList();
    collects = kinds.stream().anyMatch(AggregateCall.Kind::collects);
    // A consumer that spills may merge two parts of a group in either order.
    keepsGroupsWhole = kinds.contains(AggregateCall.Kind.FIRST);
    // It takes the table to make one key of both zeros, and one of all NaNs.
    mayPass =
        aggregation.mode() == Aggregation.Mode.PARTIAL
            && !keepsGroupsWhole
            && !aggregation.streams()
            && aggregation.keyTypes().stream()
                .noneMatch(type -> type instanceof ScalarType scalar && scalar.isFloatingPoint());
  }

  /** Counts rows that were just added to a table which had so many groups before. */
  void record(Groups added, int groupsBefore) {
    rows += added.to() - added.from();
    if (groupsBefore < TRIAL_GROUPS / 64) {
      return;
    }
    // The newest group may only have a run of rows that goes on.
    int newest = groupsBefore - 1;
    int[] groups = added.groups();
    int count = 0;
    for (int i = added.from(), to = added.to(); i < to; i++) {
      count += (groups[i] - newest) >>> 31;
    }
    returns += count;
  }

  /** Whether the groups should be handed on, even if there is memory for more. */
  boolean hasPeaked(GroupStates states) {
    long size = states.size();
    long bytes = states.variableBytes();
    if (keepsGroupsWhole || (size < TRIAL_GROUPS && bytes < TRIAL_BYTES)) {
      return false;
    }
    return (collects && bytes >= 2L * TRIAL_BYTES)
        || size >= 2 * MAX_LIKELY_GROUPS
        || returns <= size * size / (2 * MAX_LIKELY_GROUPS);
  }

  /** Starts anew after so many groups were handed on, and returns the rows to pass ungrouped. */
  long restart(int groups) {
    long passed = mayPass && rows < MIN_ROWS_PER_GROUP * groups ? PASSED_PER_TRIAL * rows : 0;
    rows = 0;
    returns = 0;
    return passed;
  }
}
