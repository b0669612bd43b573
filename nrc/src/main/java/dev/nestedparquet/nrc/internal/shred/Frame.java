package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.JoinRegion;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The rows that an expression is evaluated for, one for each binding of the variables around it.
 * Evaluating may add columns to the plan, but never changes its rows.
 */
final class Frame {
  private Plan plan;
  private final @Nullable List<Column> label;

  private Frame(Plan plan, @Nullable List<Column> label) {
    this.plan = plan;
    this.label = label;
  }

  /** The frame of a program's statements. */
  static Frame top() {
    return ofLabels(FlatPlans.UNIT, List.of());
  }

  /** A frame whose rows are the labels of a domain, each at most once. */
  static Frame ofLabels(Plan plan, List<Column> label) {
    return new Frame(plan, label);
  }

  /** A frame with a row for each element. */
  static Frame of(Rows rows) {
    return new Frame(rows.plan(), null);
  }

  Plan plan() {
    return plan;
  }

  /** The label of each row, if the rows are those of a domain. */
  Optional<List<Column>> label() {
    return Optional.ofNullable(label);
  }

  /** A new frame with the rows where the condition is true. */
  Frame where(RowTerm condition) {
    return new Frame(FlatPlans.filter(plan, RowTerms.conjuncts(condition)), label);
  }

  Frame copy() {
    return new Frame(plan, label);
  }

  /** A column with the term's value. */
  Column column(String name, RowTerm term) {
    if (term instanceof Column column) {
      return column;
    }
    Column column = new Column(name, term.type());
    Map<Column, RowTerm> values = new LinkedHashMap<>();
    Plan input = plan;
    if (plan instanceof Plan.Extend last && FlatPlans.covers(last.input(), term)) {
      values.putAll(last.values());
      input = last.input();
    }
    values.put(column, term);
    plan = FlatPlans.extend(input, values);
    return column;
  }

  /** A column with the term's value where the guard is true. It cannot fail in other rows. */
  Column column(String name, RowTerm term, RowTerm guard) {
    return column(name, RowTerms.canFail(term) ? RowTerms.when(guard, term) : term);
  }

  /** Adds the columns of the row of {@code other}, if any, whose label equals this row's key. */
  void lookUp(Plan other, List<Column> otherLabel, List<Column> key) {
    UnaryOperator<Plan> lookUp =
        side -> new Plan.Lookup(side, other, RowTerms.same(key, otherLabel));
    JoinRegion region = JoinRegion.of(plan);
    // In a product, look up on the side that has the key: an equality on the result can then still
    // turn the product into a join.
    boolean belowProduct =
        !key.isEmpty() && region.around(Set.copyOf(key)).sources().size() < region.sources().size();
    plan = belowProduct ? beside(plan, key, lookUp) : lookUp.apply(plan);
  }

  /** Applies an operator to the smallest side of the plan's joins that has the columns. */
  static Plan beside(Plan plan, Collection<Column> columns, UnaryOperator<Plan> operator) {
    Plan below = plan instanceof Plan.Filter filter ? filter.input() : plan;
    if (below instanceof Plan.Join join && !columns.isEmpty()) {
      for (Plan side : join.inputs()) {
        if (new HashSet<>(side.columns()).containsAll(columns)) {
          Plan joined =
              FlatPlans.mapInputs(
                  join, input -> input == side ? beside(side, columns, operator) : input);
          return plan instanceof Plan.Filter filter ? filter.over(joined) : joined;
        }
      }
    }
    return operator.apply(plan);
  }
}
