package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Read;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the join of a node with its parent's key by one scan of both, which pairs the same rows
 * from the repetition levels. The node's rows then appear lower in the plan, so only operators that
 * treat each row by itself may lie between the join and the parent's scan.
 */
final class JoinInScan {
  private final Plan.Scan child;
  private final NodeOccurrence parent;

  private JoinInScan(Plan.Scan child, NodeOccurrence parent) {
    this.child = child;
    this.parent = parent;
  }

  static Plan apply(Plan plan) {
    if (!(plan instanceof Plan.Join join && join.right() instanceof Plan.Scan scan)) {
      return plan;
    }
    for (RowTerm condition : join.conditions()) {
      Read read =
          RowTerms.is(condition, RowTerm.Form.SAME)
              ? scan.reads().get(condition.arguments().get(1))
              : null;
      if (read != null
          && read.kind() == Read.Kind.KEY
          && condition.arguments().get(0) instanceof Column key) {
        Plan joined = new JoinInScan(scan, read.occurrence()).graft(join.left(), key);
        if (joined != null) {
          return FlatPlans.filter(
              joined,
              join.conditions().stream()
                  .filter(other -> !other.equals(condition) && !isSplitOf(scan, other))
                  .toList());
        }
      }
    }
    return plan;
  }

  private static boolean isSplitOf(Plan.Scan scan, RowTerm condition) {
    return RowTerms.is(condition, RowTerm.Form.SAME)
        && condition.arguments().get(1) instanceof Column column
        && column.role() == Column.Role.SPLIT
        && scan.reads().containsKey(column);
  }

  /** The plan with the child joined in the scan that the key comes from; null if there is none. */
  private @Nullable Plan graft(Plan plan, Column key) {
    if (plan instanceof Plan.Scan scan) {
      return merge(scan, Objects.requireNonNull(scan.reads().get(key)));
    }
    if (plan instanceof Plan.Project project) {
      Plan input =
          project.values().get(key) instanceof Column source
              ? graft(project.input(), source)
              : null;
      Map<Column, RowTerm> values = new LinkedHashMap<>(project.values());
      child.columns().forEach(column -> values.put(column, column));
      return input == null ? null : new Plan.Project(input, values);
    }
    if (plan.values().getOrDefault(key, key) instanceof Column column) {
      for (Plan side : rowSources(plan)) {
        Plan grafted = side.columns().contains(column) ? graft(side, column) : null;
        if (grafted != null) {
          return FlatPlans.mapInputs(plan, input -> input == side ? grafted : input);
        }
      }
    }
    return null;
  }

  /** The inputs whose rows the operator treats one by one, so that they may be multiplied. */
  private static List<Plan> rowSources(Plan plan) {
    if (plan instanceof Plan.Lookup lookup) {
      return List.of(lookup.left());
    }
    return plan instanceof Plan.Join
            || plan instanceof Plan.Filter
            || plan instanceof Plan.Extend
            || plan instanceof Plan.Unnest
            || plan instanceof Plan.Range
        ? plan.inputs()
        : List.of();
  }

  private @Nullable Plan merge(Plan.Scan scan, Read key) {
    if (!scan.input().equals(child.input())
        || key.kind() != Read.Kind.KEY
        || !key.occurrence().node().equals(parent.node())) {
      return null;
    }
    Map<NodeOccurrence, NodeOccurrence> moved = new HashMap<>();
    List<NodeOccurrence> lineage = key.occurrence().lineage();
    parent.lineage().forEach(occurrence -> moved.put(occurrence, lineage.get(moved.size())));
    List<NodeOccurrence> occurrences = new ArrayList<>(scan.occurrences());
    for (NodeOccurrence occurrence : child.occurrences()) {
      if (!moved.containsKey(occurrence)) {
        NodeOccurrence added =
            new NodeOccurrence(moved.get(occurrence.parent()), occurrence.node(), 0);
        while (occurrences.contains(added)) {
          added = new NodeOccurrence(added.parent(), added.node(), added.copy() + 1);
        }
        occurrences.add(added);
        moved.put(occurrence, added);
      }
    }
    Map<Column, Read> reads = new LinkedHashMap<>(scan.reads());
    child
        .reads()
        .forEach(
            (column, read) -> {
              NodeOccurrence occurrence = Objects.requireNonNull(moved.get(read.occurrence()));
              reads.put(column, new Read(read.kind(), occurrence, read.path()));
            });
    return new Plan.Scan(scan.input(), occurrences, reads);
  }
}
