package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.JoinRegion;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The distinct labels of an inner bag. A label is the values of the outer frame's columns that the
 * bag reads, or just a key if one determines the rest. The bag is computed once for each label, and
 * joined back to the frame by it. Since labels are values and not generated ids, they come out the
 * same however often a plan is computed.
 */
final class LabelDomain {
  private final ExprLowering lowering;
  private final Plan source;
  private final List<Column> key;
  private final List<Column> carried;
  private final Map<Column, Column> inner;
  private final boolean unique;
  private final Plan domain;

  /** The labels of what a value captures, over the frame's rows where the guard is true. */
  LabelDomain(ExprLowering lowering, Frame frame, RowTerm guard, Value value) {
    this(lowering, frame, guard, value, List.of());
  }

  /** As above, with more columns in the label. */
  LabelDomain(ExprLowering lowering, Frame frame, RowTerm guard, Value value, List<Column> more) {
    this.lowering = lowering;
    Set<Column> captured = new LinkedHashSet<>(FlatPlans.concat(more, value.columns()));
    source = withoutUnused(frame.where(guard).plan(), captured);
    Optional<List<Column>> rowKey = lowering.keys().of(source).filter(captured::containsAll);
    unique = rowKey.isPresent();
    key = List.copyOf(rowKey.isPresent() ? rowKey.get() : withoutIdentifiedArrays(captured, value));
    carried = captured.stream().filter(column -> !key.contains(column)).toList();
    inner = ValueFactory.copies(FlatPlans.concat(key, carried));
    domain = source instanceof Plan.Unit ? source : labelsOf(source);
    lowering.pinOrigins(source, key);
  }

  /** A frame with a row for each label. */
  Frame frame() {
    return Frame.ofLabels(domain, label());
  }

  /** The label's columns in the domain. */
  List<Column> label() {
    return ValueFactory.lookUp(key, inner);
  }

  /** The label's columns in the outer frame. */
  List<Column> key() {
    return key;
  }

  /** A value of the outer frame, over the domain's columns. */
  Value inside(Value value) {
    return value.rename(inner);
  }

  /** Lowers a bag of the outer frame for each label. */
  Rows rows(Value.Bag bag) {
    return lowering.rows((Value.Bag) inside(bag), frame());
  }

  /** The dictionary with these rows, to be looked up by the outer frame's columns. */
  BagSource.Dictionary dictionary(Rows rows) {
    UnaryOperator<Plan> close = closer();
    Value element =
        rows.element()
            .rewrite(
                UnaryOperator.identity(),
                source ->
                    source instanceof BagSource.Dictionary nested
                        ? nested.over(close.apply(nested.rows().plan()))
                        : source);
    Rows closed = new Rows(close.apply(rows.plan()), element, rows.order());
    return new BagSource.Dictionary(closed, label(), List.copyOf(key));
  }

  /** Applies {@link EliminateDomain} to a finished plan, which may then give further labels. */
  Plan close(Plan plan) {
    return closer().apply(plan);
  }

  /** Whether no condition has removed rows from the frame. */
  boolean isUnfiltered() {
    return FlatPlans.operators(List.of(source)).stream()
        .noneMatch(plan -> plan instanceof Plan.Filter || plan instanceof Plan.Rank);
  }

  private UnaryOperator<Plan> closer() {
    // A domain that is a filtered scan stays: JoinInScan will merge the bag's nodes into that scan,
    // which then skips the children of the rows that the filter drops.
    if (domain instanceof Plan.Unit
        || (unique && isScan(source) && !key.isEmpty() && !isUnfiltered())) {
      return UnaryOperator.identity();
    }
    JoinRegion all = JoinRegion.of(source);
    JoinRegion needed = all.around(inner.keySet());
    boolean narrows = !unique && needed.sources().size() < all.sources().size();
    Plan fallback = inner.isEmpty() ? FlatPlans.UNIT : narrows ? labelsOf(needed.build()) : domain;
    return new EliminateDomain(domain, carried.isEmpty(), fallback, lowering::isPinned);
  }

  private Plan labelsOf(Plan rows) {
    return ValueFactory.renamed(
        unique ? rows : new Plan.Aggregate(rows, key, carried, Map.of()), inner);
  }

  /** The captured columns, less each array for which cheaper columns can stand in a label. */
  private static Set<Column> withoutIdentifiedArrays(Set<Column> captured, Value value) {
    Set<Column> label = new LinkedHashSet<>(captured);
    Set<Column> identities = new HashSet<>();
    for (BagSource source : value.sources()) {
      if (source instanceof BagSource.Array array && array.identity() != null) {
        label.remove(array.array());
        identities.addAll(RowTerms.columns(array.identity()));
      }
    }
    captured.stream().filter(identities::contains).forEach(label::add);
    return label;
  }

  private static boolean isScan(Plan plan) {
    if (plan instanceof Plan.Join join) {
      return !join.conditions().isEmpty()
          && isScan(join.left())
          && join.right() instanceof Plan.Scan;
    }
    boolean rowByRow =
        plan instanceof Plan.Filter || plan instanceof Plan.Project || plan instanceof Plan.Extend;
    return rowByRow ? isScan(plan.inputs().get(0)) : plan instanceof Plan.Scan;
  }

  /** The same rows without earlier subqueries that the columns do not depend on. */
  private static Plan withoutUnused(Plan plan, Set<Column> needed) {
    if (plan instanceof Plan.Lookup || plan instanceof Plan.Extend) {
      Plan input = plan.inputs().get(0);
      List<Column> all = plan.columns();
      if (Collections.disjoint(needed, all.subList(input.columns().size(), all.size()))) {
        return withoutUnused(input, needed);
      }
    } else if (!(plan instanceof Plan.Filter || plan instanceof Plan.Join)) {
      return plan;
    }
    Set<Column> below = RowTerms.columns(FlatPlans.concat(needed, plan.terms()));
    return FlatPlans.mapInputs(plan, input -> withoutUnused(input, below));
  }
}
