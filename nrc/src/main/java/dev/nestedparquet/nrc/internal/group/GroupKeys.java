package dev.nestedparquet.nrc.internal.group;

import static dev.nestedparquet.nrc.internal.flat.FlatPlans.covers;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Follows a group's key through the operators of a plan: up from the state, and down again. */
final class GroupKeys {
  private final LoopScope scope;
  private final List<RowTerm> key;
  private final EqualTerms equal;
  private final IdentityHashMap<Plan, Optional<List<RowTerm>>> known = new IdentityHashMap<>();

  GroupKeys(LoopScope scope, List<Column> key) {
    this.scope = scope;
    this.key = List.copyOf(key);
    equal = new EqualTerms(scope.program().stages());
  }

  /** The key among the label's columns. An inner loop has one if its labels include it. */
  Optional<List<RowTerm>> of(Loop loop) {
    if (loop.states().equals(scope.loop().states())) {
      return Optional.of(key);
    }
    Plan first = loop.tables().get(0).start();
    return fromState(first).flatMap(terms -> among(loop.label(), first, terms));
  }

  /** The columns in which every row of the plan has a key that it got from the loop's state. */
  Optional<List<RowTerm>> fromState(Plan plan) {
    Optional<List<RowTerm>> found = known.get(plan);
    if (found == null) {
      found = scope.varies(plan) ? derive(plan) : Optional.empty();
      known.put(plan, found);
    }
    return found;
  }

  private Optional<List<RowTerm>> derive(Plan plan) {
    if (plan instanceof Plan.Kept kept) {
      Plan stage = scope.program().stages().get(kept.temp());
      return stage == null
          ? scope.loopWith(kept.temp()).flatMap(this::of).filter(kept.columns()::containsAll)
          : fromState(stage).flatMap(terms -> among(kept.columns(), stage, terms));
    } else if (plan instanceof Plan.Join join) {
      return fromState(join.left()).or(() -> fromState(join.right()));
    }
    Plan input = plan.inputs().get(0);
    Optional<List<RowTerm>> below = fromState(input);
    if (plan instanceof Plan.Project) {
      return below.flatMap(terms -> each(terms, term -> definedAs(plan, equal.of(input, term))));
    }
    Optional<List<RowTerm>> passed = below.flatMap(terms -> among(plan.columns(), input, terms));
    return plan instanceof Plan.Union
        ? passed.filter(terms -> plan.inputs().stream().allMatch(part -> isFromState(part, terms)))
        : passed;
  }

  private static Optional<Column> definedAs(Plan projection, Set<RowTerm> values) {
    return projection.columns().stream()
        .filter(column -> values.contains(projection.values().get(column)))
        .findFirst();
  }

  /** Whether these terms are the plan's key {@linkplain #fromState from the state}. */
  boolean isFromState(Plan plan, List<RowTerm> terms) {
    return fromState(plan)
        .filter(own -> agree(own, terms, term -> equal.of(plan, term)))
        .isPresent();
  }

  /**
   * The terms by which to select the rows of one input, so that the operator still gives all its
   * rows that have some values of the key. Nothing if it needs that input whole.
   */
  Optional<List<RowTerm>> below(Plan plan, int index, List<RowTerm> terms) {
    Plan input = plan.inputs().get(index);
    if (plan instanceof Plan.Binary join) {
      if (plan instanceof Plan.Lookup
          && !terms.stream().allMatch(term -> covers(join.left(), term))) {
        return Optional.empty();
      }
      Function<RowTerm, Set<RowTerm>> equals =
          plan instanceof Plan.Lookup && index == 0
              ? term -> equal.of(input, term)
              : term -> equal.inPairs(join, term);
      return fromState(input)
          .filter(own -> agree(own, terms, equals))
          .or(() -> each(terms, term -> firstOver(input, equals.apply(term))));
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return among(FlatPlans.concat(aggregate.keys(), aggregate.carried()), plan, terms);
    } else if (plan instanceof Plan.Rank rank) {
      return among(rank.partition(), plan, terms);
    }
    return each(
        terms,
        term ->
            Optional.of(RowTerms.substitute(term, plan.values()))
                .filter(value -> covers(input, value) && !RowTerms.canFail(value)));
  }

  /** One spelling for all keys that are equal in the plan's rows. */
  List<RowTerm> canonical(Plan plan, List<RowTerm> terms) {
    return among(plan.columns(), plan, terms).orElse(terms);
  }

  private Optional<List<RowTerm>> among(List<Column> columns, Plan plan, List<RowTerm> terms) {
    return each(terms, term -> columns.stream().filter(equal.of(plan, term)::contains).findFirst());
  }

  private static Optional<RowTerm> firstOver(Plan plan, Set<RowTerm> terms) {
    return terms.stream().filter(term -> covers(plan, term)).findFirst();
  }

  private static boolean agree(
      List<RowTerm> some, List<RowTerm> others, Function<RowTerm, Set<RowTerm>> equals) {
    return IntStream.range(0, some.size())
        .allMatch(i -> equals.apply(others.get(i)).contains(some.get(i)));
  }

  /** The counterpart of every term, if each has one. */
  private static Optional<List<RowTerm>> each(
      List<RowTerm> terms, Function<RowTerm, Optional<? extends RowTerm>> counterpart) {
    List<RowTerm> found = new ArrayList<>();
    terms.forEach(term -> counterpart.apply(term).ifPresent(found::add));
    return found.size() == terms.size() ? Optional.of(found) : Optional.empty();
  }
}
