package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.JoinRegion;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Removes the join with a {@link LabelDomain} where each label column is equated with a term of the
 * other relations: that term serves as the label. This covers a bag that iterates over another
 * dictionary, and one that filters a relation by a captured value.
 *
 * <p>The result may gain rows for labels that the domain did not have. No parent refers to them, so
 * they do no harm, unless computing them can fail. In that case the plan is left alone.
 */
final class EliminateDomain implements UnaryOperator<Plan> {
  private final Plan domain;
  private final boolean labelOnly;
  private final Plan fallback;
  private final Predicate<Plan> pinned;
  private final IdentityHashMap<Plan, Boolean> dependent = new IdentityHashMap<>();
  private final IdentityHashMap<Plan, Plan> rewritten = new IdentityHashMap<>();

  /**
   * Prepares the rule for one domain.
   *
   * @param labelOnly whether all of the domain's columns are in its label
   * @param fallback a cheaper superset of the domain, for where it must stay
   * @param pinned the operators that must not be computed in two versions
   */
  EliminateDomain(Plan domain, boolean labelOnly, Plan fallback, Predicate<Plan> pinned) {
    this.domain = domain;
    this.labelOnly = labelOnly;
    this.fallback = fallback;
    this.pinned = pinned;
  }

  @Override
  public Plan apply(Plan plan) {
    for (Plan operator : FlatPlans.operators(List.of(plan))) {
      if (operator != domain
          && dependsOnDomain(operator)
          && (FlatPlans.canFail(operator) || pinned.test(operator))) {
        return plan;
      }
    }
    return rewrite(plan);
  }

  private boolean dependsOnDomain(Plan plan) {
    Boolean depends = dependent.get(plan);
    if (depends == null) {
      depends = plan == domain || plan.inputs().stream().anyMatch(this::dependsOnDomain);
      dependent.put(plan, depends);
    }
    return depends;
  }

  private Plan rewrite(Plan plan) {
    if (plan == domain || !dependsOnDomain(plan)) {
      return plan == domain ? fallback : plan;
    }
    Plan result = rewritten.get(plan);
    if (result == null) {
      result =
          eliminate(JoinRegion.of(plan)).orElseGet(() -> FlatPlans.mapInputs(plan, this::rewrite));
      rewritten.put(plan, result);
    }
    return result;
  }

  private Optional<Plan> eliminate(JoinRegion region) {
    List<Plan> others = region.sources().stream().filter(source -> source != domain).toList();
    if (!labelOnly || others.size() == region.sources().size()) {
      return Optional.empty();
    }
    Map<Column, RowTerm> label = new LinkedHashMap<>();
    List<RowTerm> conditions = new ArrayList<>();
    for (RowTerm condition : region.conditions()) {
      RowTerm value = bind(condition, label);
      if (value == null) {
        conditions.add(condition);
      } else if (RowTerms.is(condition, Builtin.EQUAL)) {
        conditions.add(RowTerms.notNull(value));
      }
    }
    if (label.size() < domain.columns().size()
        || !inOneRelation(RowTerms.columns(label.values()), others, conditions)) {
      return Optional.empty();
    }
    conditions.replaceAll(condition -> RowTerms.substitute(condition, label));
    Plan joined = new JoinRegion(others.stream().map(this::rewrite).toList(), conditions).build();
    return Optional.of(FlatPlans.extend(joined, label));
  }

  /**
   * Whether the columns come from one source, or from sources joined by labels. Otherwise only the
   * domain says which of their combinations are wanted, and without it all would be computed.
   */
  private static boolean inOneRelation(
      Set<Column> columns, List<Plan> sources, List<RowTerm> conditions) {
    if (columns.isEmpty()) {
      return true;
    }
    List<RowTerm> byLabel =
        conditions.stream().filter(c -> RowTerms.is(c, RowTerm.Form.SAME)).toList();
    JoinRegion region = new JoinRegion(sources, byLabel);
    return region.around(Set.of(columns.iterator().next())).sources().size()
        == region.around(columns).sources().size();
  }

  /** If the condition gives a label column its first value, records and returns that value. */
  private @Nullable RowTerm bind(RowTerm condition, Map<Column, RowTerm> label) {
    for (int side = 0; side < 2 && RowTerms.isEquality(condition); side++) {
      RowTerm value = condition.arguments().get(1 - side);
      if (condition.arguments().get(side) instanceof Column column
          && domain.columns().contains(column)
          && !label.containsKey(column)
          && Collections.disjoint(RowTerms.columns(value), domain.columns())) {
        label.put(column, value);
        return value;
      }
    }
    return null;
  }
}
