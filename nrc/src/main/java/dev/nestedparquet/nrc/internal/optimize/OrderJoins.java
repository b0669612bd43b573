package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.JoinRegion;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Orders the sources of a tree of joins so that each has an equality with those before it, one of
 * values in preference to one of labels. Among such orders, {@link JoinCosts} may find a cheaper
 * one than the program's. Sources that nothing ties together meet last. The conditions stay on top,
 * for {@link PushFilters} to place.
 *
 * <p>A join computes its keys for every row, but a key such as {@code a.id + 1} may overflow only
 * for rows that pass the program's earlier conditions. So the join uses {@code try(key)}, and a row
 * whose key fails matches nothing. A second branch pairs just those rows, usually none, with the
 * other sources and runs the conditions in order, which fails exactly where the program would.
 */
final class OrderJoins {
  private final Map<TempTable, Plan> stages = new LinkedHashMap<>();

  private final RowCounts counts;

  private OrderJoins(RowCounts counts) {
    this.counts = counts;
  }

  static FlatProgram apply(FlatProgram program, RowCounts counts) {
    OrderJoins rule = new OrderJoins(counts);
    return program.map(rule::order).withStages(rule.stages);
  }

  private Plan order(Plan plan) {
    List<RowTerm> fallible = List.of();
    Plan top = plan;
    if (plan instanceof Plan.Filter filter && FlatPlans.canFail(filter)) {
      fallible = filter.conditions();
      top = filter.input();
    }
    JoinRegion given = JoinRegion.of(top);
    if (given.sources().size() == 1) {
      return FlatPlans.mapInputs(plan, this::order);
    }
    List<RowTerm> keys = fallible.stream().filter(condition -> ties(condition, given)).toList();
    List<Plan> sources =
        given.sources().stream().map(keys.isEmpty() ? this::order : this::orderOnce).toList();
    List<Plan> branches = new ArrayList<>();
    List<RowTerm> attempted = keys.stream().map(OrderJoins::attempted).toList();
    branches.add(
        FlatPlans.filter(join(sources, FlatPlans.concat(given.conditions(), attempted)), fallible));
    for (RowTerm key : keys.stream().flatMap(equality -> equality.arguments().stream()).toList()) {
      if (RowTerms.canFail(key)) {
        branches.add(FlatPlans.filter(whereFails(key, sources, given.conditions()), fallible));
      }
    }
    return branches.size() == 1 ? branches.get(0) : new Plan.Union(branches, plan.columns());
  }

  /**
   * Orders a source that several branches will read. If that gives it branches of its own, it
   * becomes a stage, or else the plan would double with each level.
   */
  private Plan orderOnce(Plan source) {
    int before = stages.size();
    Plan ordered = order(source);
    return stages.size() == before ? ordered : FlatPlans.stage("stage", ordered, stages);
  }

  /** Whether the condition equates terms that have no source in common. */
  private static boolean ties(RowTerm condition, JoinRegion region) {
    return RowTerms.equatesColumns(condition)
        && region.sources().stream()
            .noneMatch(
                source -> condition.arguments().stream().allMatch(side -> reads(side, source)));
  }

  private static boolean reads(RowTerm term, Plan source) {
    return !Collections.disjoint(RowTerms.columns(term), source.columns());
  }

  private static RowTerm attempted(RowTerm equality) {
    return equality.with(
        equality.arguments().stream()
            .map(
                side ->
                    RowTerms.canFail(side)
                        ? RowTerms.special(RowTerm.Form.TRY, side.type(), side)
                        : side)
            .toList());
  }

  /** The rows of the join for which the key fails. */
  private Plan whereFails(RowTerm key, List<Plan> sources, List<RowTerm> conditions) {
    List<Plan> read = sources.stream().filter(source -> reads(key, source)).toList();
    List<Column> columns = read.stream().flatMap(source -> source.columns().stream()).toList();
    // try(key) is also null for a null key, but try(struct(key)) only if the key fails.
    Type struct = Type.tuple(Type.field("key", key.type()));
    RowTerm fails =
        RowTerms.test(
            Builtin.IS_NULL,
            RowTerms.special(
                RowTerm.Form.TRY, struct, RowTerms.special(RowTerm.Form.STRUCT, struct, key)));
    List<RowTerm> within =
        conditions.stream().filter(c -> columns.containsAll(RowTerms.columns(c))).toList();
    List<Plan> rest = new ArrayList<>();
    Plan failing = join(read, FlatPlans.concat(within, List.of(fails)));
    rest.add(FlatPlans.stage(TempTable.FAILURES, failing, stages));
    sources.stream().filter(source -> !reads(key, source)).forEach(rest::add);
    return join(rest, conditions);
  }

  private Plan join(List<Plan> sources, List<RowTerm> conditions) {
    List<Plan> waiting = new ArrayList<>(sources);
    Plan joined = FlatPlans.UNIT;
    while (!waiting.isEmpty()) {
      joined = FlatPlans.join(joined, component(waiting, conditions), List.of());
    }
    return FlatPlans.filter(joined, conditions);
  }

  /** Removes the first source and all that equalities tie to it, and gives their join. */
  private Plan component(List<Plan> sources, List<RowTerm> conditions) {
    List<Plan> order = new ArrayList<>(List.of(sources.remove(0)));
    while (true) {
      Plan joined = product(order);
      int next = next(joined, sources, conditions, c -> RowTerms.is(c, Builtin.EQUAL));
      next = childFirst(joined, sources, conditions, next);
      next = next >= 0 ? next : next(joined, sources, conditions, c -> true);
      if (next < 0) {
        return product(JoinCosts.cheapest(order, conditions, counts));
      }
      order.add(sources.remove(next));
    }
  }

  private static Plan product(List<Plan> sources) {
    return sources.stream()
        .reduce((left, right) -> new Plan.Join(left, right, List.of()))
        .orElseThrow();
  }

  private static int next(
      Plan joined, List<Plan> sources, List<RowTerm> conditions, Predicate<RowTerm> counts) {
    for (int i = 0; i < sources.size(); i++) {
      Plan source = sources.get(i);
      if (conditions.stream().filter(counts).anyMatch(c -> FlatPlans.equates(c, joined, source))) {
        return i;
      }
    }
    return -1;
  }

  /**
   * Where the next source's key has one part in the first source and another in its child, which
   * the program names earlier, gives that child. A join on only a part of the key would multiply
   * the first source's rows.
   */
  private static int childFirst(
      Plan joined, List<Plan> sources, List<RowTerm> conditions, int next) {
    if (next < 0 || joined instanceof Plan.Join) {
      return next;
    }
    for (int i = 0; i < next; i++) {
      Plan child = sources.get(i);
      if (conditions.stream().anyMatch(c -> FlatPlans.equates(c, joined, child))
          && conditions.stream().anyMatch(c -> FlatPlans.equates(c, child, sources.get(next)))) {
        return i;
      }
    }
    return next;
  }
}
