package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Keys;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Aggregates one side of a join by its join keys first, so that the join sees one row per key. That
 * side must hold all the aggregates' arguments, and no grouping column but its join keys. Rows
 * without a match are now aggregated too, so the aggregates must be ones that cannot fail.
 */
final class AggregateBeforeJoin {

  private AggregateBeforeJoin() {}

  static Plan apply(Plan plan) {
    if (plan instanceof Plan.Aggregate aggregate
        && aggregate.input() instanceof Plan.Join join
        && !FlatPlans.canFail(aggregate)
        && TwoPhases.supports(aggregate)
        && !join.conditions().isEmpty()
        && join.conditions().stream()
            .allMatch(
                c ->
                    RowTerms.is(c, Builtin.EQUAL)
                        && FlatPlans.equates(c, join.left(), join.right()))) {
      for (Plan side : join.inputs()) {
        List<Column> keys = new ArrayList<>(RowTerms.columns(join.conditions()));
        keys.retainAll(side.columns());
        if (applies(aggregate, side, keys)) {
          return TwoPhases.split(
              aggregate,
              side,
              keys,
              partial -> FlatPlans.mapInputs(join, input -> input == side ? partial : input));
        }
      }
    }
    return plan;
  }

  private static boolean applies(Plan.Aggregate aggregate, Plan side, List<Column> keys) {
    Set<Column> arguments = new HashSet<>();
    aggregate.reductions().values().forEach(r -> arguments.addAll(RowTerms.columns(r.arguments())));
    List<Column> grouping = FlatPlans.concat(aggregate.keys(), aggregate.carried());
    grouping.retainAll(side.columns());
    return !arguments.isEmpty()
        && side.columns().containsAll(arguments)
        && keys.containsAll(grouping)
        && !new Keys().isUnique(side, keys);
  }
}
