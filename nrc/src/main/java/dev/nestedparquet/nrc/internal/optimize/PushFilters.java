package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Moves each condition down to the lowest operator that has its columns; one that spans both sides
 * of a join becomes that join's condition. A condition that can fail stays above everything that
 * was below it, since those operators decide which rows it may see.
 */
final class PushFilters {
  /** A condition that would grow past this size stays above the columns that it reads. */
  private static final int MAX_SIZE = 200;

  private PushFilters() {}

  static Plan apply(Plan plan) {
    return push(plan, List.of());
  }

  private static Plan push(Plan plan, List<RowTerm> conditions) {
    if (plan instanceof Plan.Filter filter) {
      List<RowTerm> all = new ArrayList<>();
      FlatPlans.concat(filter.conditions(), conditions)
          .forEach(c -> all.addAll(RowTerms.conjuncts(c)));
      return push(filter.input(), all);
    }
    Plan picked = plan instanceof Plan.Range range ? PickFromRange.apply(range, conditions) : plan;
    if (picked != plan) {
      return push(picked, conditions);
    }
    List<RowTerm> staying = new ArrayList<>();
    List<RowTerm> moving = new ArrayList<>();
    for (RowTerm condition : conditions) {
      (passes(condition, plan) ? moving : staying).add(condition);
    }
    return FlatPlans.filter(below(plan, moving), staying);
  }

  private static boolean passes(RowTerm condition, Plan plan) {
    if (plan instanceof Plan.Project || plan instanceof Plan.Extend) {
      return RowTerms.size(RowTerms.substitute(condition, plan.values())) <= MAX_SIZE;
    } else if (plan instanceof Plan.Union || plan instanceof Plan.Small) {
      return true;
    } else if (RowTerms.canFail(condition)) {
      return false;
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return Collections.disjoint(RowTerms.columns(condition), aggregate.reductions().keySet());
    } else if (plan instanceof Plan.Rank rank) {
      return rank.partition().containsAll(RowTerms.columns(condition));
    }
    return plan instanceof Plan.Join
        || (!plan.inputs().isEmpty() && FlatPlans.covers(plan.inputs().get(0), condition));
  }

  private static Plan below(Plan plan, List<RowTerm> conditions) {
    if (plan instanceof Plan.Join join) {
      List<RowTerm> left = new ArrayList<>();
      List<RowTerm> right = new ArrayList<>();
      List<RowTerm> both = new ArrayList<>();
      for (RowTerm condition : FlatPlans.concat(join.conditions(), conditions)) {
        boolean onLeft = FlatPlans.covers(join.left(), condition);
        (onLeft ? left : FlatPlans.covers(join.right(), condition) ? right : both).add(condition);
      }
      return new Plan.Join(push(join.left(), left), push(join.right(), right), both);
    } else if (plan instanceof Plan.Lookup lookup) {
      return lookup.with(List.of(push(lookup.left(), conditions), apply(lookup.right())));
    }

    List<RowTerm> inner =
        conditions.stream()
            .map(condition -> RowTerms.substitute(condition, plan.values()))
            .toList();
    return FlatPlans.mapInputs(plan, input -> push(input, inner));
  }
}
