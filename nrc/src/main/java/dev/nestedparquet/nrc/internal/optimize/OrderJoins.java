package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.JoinRegion;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Plans;
import dev.nestedparquet.nrc.internal.flat.Term;
import dev.nestedparquet.nrc.internal.flat.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the equi-joins among generators and conditions. Sources keep the program's order where they
 * can: the next one is the first that an equality of values ties to those before it, else the first
 * that a label does. Only sources that nothing ties together meet in a product, at the very end.
 */
final class OrderJoins {
  private OrderJoins() {}

  static Plan apply(Plan plan) {
    List<Term> fallible = List.of();
    Plan top = plan;
    if (plan instanceof Plan.Filter filter && Plans.canFail(filter)) {
      fallible = filter.conditions();
      top = filter.input();
    }
    JoinRegion region = JoinRegion.of(top);
    if (region.sources().size() == 1) {
      return Plans.mapInputs(plan, OrderJoins::apply);
    }
    List<Plan> sources = new ArrayList<>(region.sources().stream().map(OrderJoins::apply).toList());
    List<Term> conditions = new ArrayList<>(region.conditions());
    fallible.stream().filter(Terms::isEquality).map(OrderJoins::attempted).forEach(conditions::add);
    Plan joined = Plans.UNIT;
    while (!sources.isEmpty()) {
      joined = Plans.join(joined, component(sources, conditions), List.of());
    }
    return Plans.filter(joined, Plans.concat(conditions, fallible));
  }

  /** An equality that can fail, as a join key: a row whose key overflows matches nothing. */
  private static Term attempted(Term equality) {
    return equality.with(
        equality.arguments().stream()
            .map(
                side ->
                    Terms.canFail(side) ? Terms.special(Term.Form.TRY, side.type(), side) : side)
            .toList());
  }

  /** Removes the first source and all that equalities tie to it, and gives their join. */
  private static Plan component(List<Plan> sources, List<Term> conditions) {
    Plan joined = sources.remove(0);
    while (true) {
      int next = next(joined, sources, conditions, c -> Terms.is(c, Builtin.EQUAL));
      next = next >= 0 ? next : next(joined, sources, conditions, c -> true);
      if (next < 0) {
        return joined;
      }
      joined = new Plan.Join(joined, sources.remove(next), List.of());
    }
  }

  private static int next(
      Plan joined, List<Plan> sources, List<Term> conditions, Predicate<Term> counts) {
    for (int i = 0; i < sources.size(); i++) {
      Plan source = sources.get(i);
      if (conditions.stream().filter(counts).anyMatch(c -> Plans.equates(c, joined, source))) {
        return i;
      }
    }
    return -1;
  }
}
