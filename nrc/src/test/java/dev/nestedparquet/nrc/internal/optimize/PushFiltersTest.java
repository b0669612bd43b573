package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.lookup;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.plus;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.real;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class PushFiltersTest {
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Column d = integer("d");
  private final Column n = integer("n");
  private final Column x = real("x");
  private final Column y = real("y");
  private final Plan left = table("L", a, b, x);
  private final Plan right = table("R", c, d);

  @Test
  void movesEachConditionToItsSideOrIntoTheJoin() {
    assertRewrites(
        PushFilters::apply,
        filter(join(left, right), less(a, b), equal(a, c), less(c, d)),
        """
        Join (a == c)
          Filter (a < b)
            Table L a, b, x
          Filter (c < d)
            Table R c, d
        """);
  }

  @Test
  void splitsAConjunction() {
    assertRewrites(
        PushFilters::apply,
        filter(join(left, right), RowTerms.and(less(a, b), equal(a, c))),
        """
        Join (a == c)
          Filter (a < b)
            Table L a, b, x
          Table R c, d
        """);
  }

  @Test
  void leavesAConditionThatCanFailAboveAJoin() {
    assertLeaves(PushFilters::apply, filter(join(left, right, equal(a, c)), less(plus(a, b), b)));
  }

  @Test
  void putsAComputedColumnsTermInItsPlace() {
    assertRewrites(
        PushFilters::apply,
        filter(new Plan.Extend(left, Map.of(y, plus(x, x))), less(y, x)),
        """
        Extend y := (x + x)
          Filter ((x + x) < x)
            Table L a, b, x
        """);
  }

  @Test
  void leavesAConditionThatWouldGrowTooLarge() {
    RowTerm large = x;
    for (int i = 0; i < 7; i++) {
      large = plus(large, large);
    }
    Plan extended = new Plan.Extend(left, Map.of(y, large));
    assertLeaves(PushFilters::apply, filter(extended, less(y, x)));
  }

  @Test
  void passesAGroupingOnlyWithAConditionOnItsKeys() {
    assertRewrites(
        PushFilters::apply,
        filter(group(left, a, n, sum(b)), less(a, n), equal(a, RowTerms.integer(1))),
        """
        Filter (a < n)
          Aggregate by (a) n := sum(b)
            Filter (a == 1)
              Table L a, b, x
        """);
  }

  @Test
  void passesARankingOnlyWithAConditionOnItsPartition() {
    Plan ranked =
        new Plan.Rank(left, List.of(a), List.of(new Plan.SortKey(b, false)), n, OptionalLong.of(2));
    assertRewrites(
        PushFilters::apply,
        filter(ranked, less(a, b), equal(a, RowTerms.integer(1))),
        """
        Filter (a < b)
          Rank n within (a) by b limit 2
            Filter (a == 1)
              Table L a, b, x
        """);
  }

  @Test
  void entersOnlyTheLeftSideOfALeftJoin() {
    assertRewrites(
        PushFilters::apply,
        filter(lookup(left, right, equal(a, c)), less(a, b), less(c, d)),
        """
        Filter (c < d)
          LeftJoin (a == c)
            Filter (a < b)
              Table L a, b, x
            Table R c, d
        """);
  }

  @Test
  void entersEachSideOfAUnionInOrder() {
    Plan both = new Plan.Union(List.of(filter(left, less(a, b)), left), List.of(a, b));
    assertRewrites(
        PushFilters::apply,
        filter(both, less(plus(a, b), b)),
        """
        Union a, b
          Filter (a < b), ((a + b) < b)
            Table L a, b, x
          Filter ((a + b) < b)
            Table L a, b, x
        """);
  }

  @Test
  void letsAnEqualityReplaceARange() {
    assertRewrites(
        PushFilters::apply,
        filter(new Plan.Range(right, d, n), equal(n, c)),
        """
        Extend n := c
          Filter (c < d), (c >= 0), (c == c)
            Table R c, d
        """);
  }
}
