package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Read;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Where a node's rows are joined with small relations and then grouped by columns of an ancestor,
 * aggregates them by that ancestor's key first. An ancestor's rows are adjacent in the scan, so
 * this needs no shuffle, and the final grouping sees one row per ancestor. The result is the same
 * because the key determines the grouping columns.
 */
final class AggregateByAncestorFirst {
  private AggregateByAncestorFirst() {}

  /** Applies the rule, given which inputs are small enough to broadcast. */
  static Plan apply(Plan plan, Predicate<String> small) {
    if (!(plan instanceof Plan.Aggregate aggregate && aggregate.input() instanceof Plan.Join)
        || !TwoPhases.supports(aggregate)) {
      return plan;
    }
    Plan streamed = aggregate.input();
    while (streamed instanceof Plan.Filter
        || (streamed instanceof Plan.Join join && isSmall(join.right(), small))) {
      streamed = streamed.inputs().get(0);
    }
    if (!(streamed instanceof Plan.Scan scan)) {
      return plan;
    }
    Map<Column, Read> grouping = new LinkedHashMap<>();
    NodeOccurrence ancestor = NodeOccurrence.ROOT;
    for (Column column : FlatPlans.concat(aggregate.keys(), aggregate.carried())) {
      Read read = scan.reads().get(column);
      if (read == null || read.kind() != Read.Kind.VALUE || !isAboveAll(read.occurrence(), scan)) {
        return plan;
      }
      grouping.put(column, read);
      ancestor = read.occurrence().lineage().contains(ancestor) ? read.occurrence() : ancestor;
    }
    return grouping.isEmpty() ? plan : split(aggregate, scan, ancestor, grouping);
  }

  private static boolean isSmall(Plan plan, Predicate<String> small) {
    return plan instanceof Plan.Filter filter
        ? isSmall(filter.input(), small)
        : plan instanceof Plan.Scan scan && small.test(scan.input());
  }

  /** Whether the scan goes below this occurrence, and reads no list beside it. */
  private static boolean isAboveAll(NodeOccurrence use, Plan.Scan scan) {
    return scan.occurrences().size() > use.lineage().size() && scan.isOnTrunk(use);
  }

  private static Plan split(
      Plan.Aggregate aggregate,
      Plan.Scan scan,
      NodeOccurrence ancestor,
      Map<Column, Read> grouping) {
    Map<Column, Read> reads = new LinkedHashMap<>(scan.reads());
    List<Column> label = addLabel(reads, ancestor);
    Plan labelled = new Plan.Scan(scan.input(), scan.occurrences(), reads);
    Plan rows =
        FlatPlans.bottomUp(plan -> plan == (Plan) scan ? labelled : plan).apply(aggregate.input());
    List<Column> key = addLabel(grouping, ancestor);
    Plan ancestors = new Plan.Scan(scan.input(), ancestor.lineage(), grouping);
    return TwoPhases.split(
        aggregate,
        rows,
        label,
        partial -> new Plan.Join(ancestors, partial, RowTerms.same(key, label)));
  }

  private static List<Column> addLabel(Map<Column, Read> reads, NodeOccurrence use) {
    Column split = new Column("split", Type.Primitive.INT, Column.Role.SPLIT);
    Column key = new Column("key", Type.Primitive.INT, Column.Role.KEY);
    reads.put(split, Read.of(Read.Kind.SPLIT, NodeOccurrence.ROOT));
    reads.put(key, Read.of(Read.Kind.KEY, use));
    return List.of(split, key);
  }
}
