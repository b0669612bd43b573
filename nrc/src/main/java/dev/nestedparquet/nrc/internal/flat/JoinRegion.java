package dev.nestedparquet.nrc.internal.flat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A tree of inner joins and filters, taken apart so that it can be put together in another order.
 * Reordering is safe because no condition can fail: a filter that can is left whole, as a source.
 */
public record JoinRegion(List<Plan> sources, List<RowTerm> conditions) {
  public static JoinRegion of(Plan plan) {
    JoinRegion region = new JoinRegion(new ArrayList<>(), new ArrayList<>());
    region.add(plan);
    return region;
  }

  private void add(Plan plan) {
    if ((plan instanceof Plan.Join || plan instanceof Plan.Filter) && !FlatPlans.canFail(plan)) {
      plan.inputs().forEach(this::add);
      conditions.addAll(plan.terms());
    } else {
      sources.add(plan);
    }
  }

  /** Joins the sources from left to right, and applies each condition as soon as it can be. */
  public Plan build() {
    List<RowTerm> waiting = new ArrayList<>(conditions);
    Plan plan = FlatPlans.UNIT;
    for (Plan source : sources) {
      Plan product = new Plan.Join(plan, source, List.of());
      List<RowTerm> ready =
          waiting.stream().filter(term -> FlatPlans.covers(product, term)).toList();
      waiting.removeAll(ready);
      plan = FlatPlans.join(plan, source, ready);
    }
    return FlatPlans.filter(plan, waiting);
  }

  /** The sources that have these columns, with those that conditions tie to them. */
  public JoinRegion around(Set<Column> columns) {
    Set<Column> reached = new HashSet<>(columns);
    for (int before = -1; before < reached.size(); ) {
      before = reached.size();
      Stream.concat(sources.stream().map(Plan::columns), conditions.stream().map(RowTerms::columns))
          .filter(tied -> !Collections.disjoint(tied, reached))
          .forEach(reached::addAll);
    }
    return new JoinRegion(
        sources.stream().filter(plan -> !Collections.disjoint(plan.columns(), reached)).toList(),
        conditions.stream().filter(term -> reached.containsAll(RowTerms.columns(term))).toList());
  }
}
