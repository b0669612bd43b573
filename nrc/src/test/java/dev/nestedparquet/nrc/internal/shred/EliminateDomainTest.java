package dev.nestedparquet.nrc.internal.shred;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.plus;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.real;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class EliminateDomainTest {
  private final Column label = integer("label");
  private final Column second = integer("second");
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Column x = real("x");
  private final Column total = real("total");
  private final Plan domain = table("Domain", label);
  private final Plan rows = table("T", a, b, x);
  private final Plan matched = join(domain, rows, equal(label, a));
  private final UnaryOperator<Plan> rule = eliminating(domain);

  @Test
  void takesTheLabelFromTheColumnThatEqualsIt() {
    assertRewrites(
        rule,
        group(matched, label, total, sum(x)),
        """
        Aggregate by (label) total := sum(x)
          Extend label := a
            Filter not(isNull(a))
              Table T a, b, x
        """);
  }

  @Test
  void keepsNullsWhereLabelsAreCompared() {
    assertRewrites(
        rule,
        new Plan.Join(domain, rows, RowTerms.same(List.of(label), List.of(a))),
        """
        Extend label := a
          Table T a, b, x
        """);
  }

  @Test
  void keepsADomainThatNoEqualityBinds() {
    assertLeaves(rule, join(domain, rows, less(label, a)));
  }

  @Test
  void keepsADomainOfWhichOneColumnIsUnbound() {
    Plan pairs = table("Domain", label, second);
    assertLeaves(eliminating(pairs), join(pairs, rows, equal(label, a)));
  }

  @Test
  void keepsTheDomainBelowWhatCanFail() {
    assertLeaves(rule, group(matched, label, c, sum(b)));
    assertLeaves(rule, filter(matched, less(plus(a, b), b)));
  }

  @Test
  void keepsTheDomainBelowAPinnedOperator() {
    Plan sums = group(matched, label, total, sum(x));
    assertLeaves(new EliminateDomain(domain, true, domain, sums::equals), sums);
  }

  @Test
  void keepsADomainThatCarriesMoreThanItsLabel() {
    assertLeaves(new EliminateDomain(domain, false, domain, plan -> false), matched);
  }

  @Test
  void keepsADomainThatPairsSeparateRelations() {
    Plan pairs = table("Domain", label, second);
    Plan both = join(rows, table("U", c), equal(b, c));
    assertLeaves(eliminating(pairs), join(pairs, both, equal(label, a), equal(second, c)));
  }

  @Test
  void eliminatesADomainThatPairsRelationsJoinedByLabel() {
    Plan pairs = table("Domain", label, second);
    Plan both = new Plan.Join(rows, table("U", c), RowTerms.same(List.of(b), List.of(c)));
    assertRewrites(
        eliminating(pairs),
        join(pairs, both, equal(label, a), equal(second, c)),
        """
        Extend label := a, second := c
          Join (b <=> c), not(isNull(c))
            Filter not(isNull(a))
              Table T a, b, x
            Table U c
        """);
  }

  @Test
  void usesTheFallbackWhereTheDomainMustStay() {
    assertRewrites(
        new EliminateDomain(domain, true, table("Superset", label), plan -> false),
        join(domain, rows, less(label, a)),
        """
        Product (label < a)
          Table Superset label
          Table T a, b, x
        """);
  }

  private static UnaryOperator<Plan> eliminating(Plan domain) {
    return new EliminateDomain(domain, true, domain, plan -> false);
  }
}
