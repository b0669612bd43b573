package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Keys;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Plans;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Aggregates one side of a join by its join keys first, where that side gives the aggregates their
 * arguments and the grouping nothing but those keys. The join then sees one row per key. Rows
 * without a match are aggregated too, so the aggregates must be ones that cannot fail.
 */
final class AggregateBeforeJoin {
  private static final Set<Reduction.Kind> SPLITTABLE =
      Set.of(Reduction.Kind.COUNT, Reduction.Kind.SUM, Reduction.Kind.MIN, Reduction.Kind.MAX);

  private AggregateBeforeJoin() {}

  static Plan apply(Plan plan) {
    if (plan instanceof Plan.Aggregate aggregate
        && aggregate.input() instanceof Plan.Join join
        && !Plans.canFail(aggregate)
        && aggregate.reductions().entrySet().stream().allMatch(AggregateBeforeJoin::splits)
        && !join.conditions().isEmpty()
        && join.conditions().stream()
            .allMatch(
                c -> Terms.is(c, Builtin.EQUAL) && Plans.equates(c, join.left(), join.right()))) {
      for (Plan side : join.inputs()) {
        List<Column> keys = new ArrayList<>(Terms.columns(join.conditions()));
        keys.retainAll(side.columns());
        if (applies(aggregate, side, keys)) {
          return split(aggregate, join, side, keys);
        }
      }
    }
    return plan;
  }

  /** A sum of decimal sums would have a wider type. */
  private static boolean splits(Map.Entry<Column, Reduction> entry) {
    return SPLITTABLE.contains(entry.getValue().kind())
        && !(entry.getKey().type() instanceof Type.Decimal);
  }

  private static boolean applies(Plan.Aggregate aggregate, Plan side, List<Column> keys) {
    Set<Column> arguments = new HashSet<>();
    aggregate.reductions().values().forEach(r -> arguments.addAll(Terms.columns(r.arguments())));
    List<Column> grouping = Plans.concat(aggregate.keys(), aggregate.carried());
    grouping.retainAll(side.columns());
    return !arguments.isEmpty()
        && side.columns().containsAll(arguments)
        && keys.containsAll(grouping)
        && !new Keys().isUnique(side, keys);
  }

  private static Plan split(Plan.Aggregate aggregate, Plan join, Plan side, List<Column> keys) {
    Map<Column, Reduction> partial = new LinkedHashMap<>();
    Map<Column, Reduction> total = new LinkedHashMap<>();
    aggregate
        .reductions()
        .forEach(
            (column, reduction) -> {
              Column part = column.copy();
              partial.put(part, reduction);
              boolean count = reduction.kind() == Reduction.Kind.COUNT;
              total.put(column, Reduction.of(count ? Reduction.Kind.SUM : reduction.kind(), part));
            });
    Plan reduced = new Plan.Aggregate(side, keys, List.of(), partial);
    Plan joined = Plans.mapInputs(join, input -> input == side ? reduced : input);
    return new Plan.Aggregate(joined, aggregate.keys(), aggregate.carried(), total);
  }
}
