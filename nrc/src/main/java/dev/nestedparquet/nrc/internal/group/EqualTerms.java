package dev.nestedparquet.nrc.internal.group;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the terms that have the same value, and the same type, in every row of a plan. */
final class EqualTerms {
  private final Map<TempTable, Plan> stages;
  private final IdentityHashMap<Plan, List<Set<RowTerm>>> known = new IdentityHashMap<>();

  EqualTerms(Map<TempTable, Plan> stages) {
    this.stages = stages;
  }

  /** The terms over the plan's columns that equal this one, itself among them. */
  Set<RowTerm> of(Plan plan, RowTerm term) {
    return classOf(classes(plan), term);
  }

  /** As {@link #of}, for the pairs of rows that meet a join's conditions. */
  Set<RowTerm> inPairs(Plan.Binary join, RowTerm term) {
    return classOf(classesOfPairs(join), term);
  }

  private List<Set<RowTerm>> classes(Plan plan) {
    List<Set<RowTerm>> classes = known.get(plan);
    if (classes == null) {
      classes = new ArrayList<>();
      for (Set<RowTerm> equal : derive(plan)) {
        Set<RowTerm> covered = new LinkedHashSet<>(equal);
        covered.removeIf(term -> !FlatPlans.covers(plan, term));
        classes.add(covered);
      }
      known.put(plan, classes);
    }
    return classes;
  }

  private List<Set<RowTerm>> derive(Plan plan) {
    if (plan instanceof Plan.Kept kept && stages.containsKey(kept.temp())) {
      return classes(stages.get(kept.temp()));
    } else if (plan instanceof Plan.Join join) {
      return classesOfPairs(join);
    } else if (plan instanceof Plan.Union || plan.inputs().isEmpty()) {
      return List.of();
    }
    List<Set<RowTerm>> below = classes(plan.inputs().get(0));
    if (plan instanceof Plan.Project) {
      // A projection may give one of its input's columns another value.
      Map<Set<RowTerm>, Set<RowTerm>> byValue = new LinkedHashMap<>();
      plan.values()
          .forEach(
              (column, value) ->
                  byValue
                      .computeIfAbsent(classOf(below, value), unused -> new LinkedHashSet<>())
                      .add(column));
      return List.copyOf(byValue.values());
    }
    List<Set<RowTerm>> classes = new ArrayList<>(below);
    plan.values().forEach((column, value) -> unite(classes, column, value));
    return classes;
  }

  private List<Set<RowTerm>> classesOfPairs(Plan.Binary join) {
    List<Set<RowTerm>> classes = FlatPlans.concat(classes(join.left()), classes(join.right()));
    for (RowTerm condition : join.conditions()) {
      if (RowTerms.isEquality(condition)) {
        unite(classes, condition.arguments().get(0), condition.arguments().get(1));
      }
    }
    return classes;
  }

  private static void unite(List<Set<RowTerm>> classes, RowTerm one, RowTerm other) {
    if (one.type().equals(other.type()) && !RowTerms.canFail(one) && !RowTerms.canFail(other)) {
      Set<RowTerm> both = new LinkedHashSet<>(classOf(classes, one));
      both.addAll(classOf(classes, other));
      classes.removeIf(both::containsAll);
      classes.add(both);
    }
  }

  private static Set<RowTerm> classOf(List<Set<RowTerm>> classes, RowTerm term) {
    return classes.stream().filter(equal -> equal.contains(term)).findFirst().orElse(Set.of(term));
  }
}
