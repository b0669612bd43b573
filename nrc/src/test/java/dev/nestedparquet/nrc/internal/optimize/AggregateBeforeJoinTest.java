package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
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
import dev.nestedparquet.nrc.internal.flat.Reduction;
import org.junit.jupiter.api.Test;

class AggregateBeforeJoinTest {
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Column d = integer("d");
  private final Column n = integer("n");
  private final Column x = real("x");
  private final Column y = real("y");
  private final Column total = real("total");
  private final Plan left = table("L", a, b, x);
  private final Plan right = table("R", c, d, y);
  private final Plan joined = join(left, right, equal(a, c));

  @Test
  void aggregatesTheSideThatHasTheArguments() {
    assertRewrites(
        AggregateBeforeJoin::apply,
        group(joined, d, total, sum(x)),
        """
        Aggregate by (d) total'2 := sum(total)
          Join (a == c)
            Aggregate by (a) total := sum(x)
              Table L a, b, x
            Table R c, d, y
        """);
  }

  @Test
  void addsUpPartialCounts() {
    assertRewrites(
        AggregateBeforeJoin::apply,
        group(joined, b, n, Reduction.of(Reduction.Kind.COUNT, y)),
        """
        Aggregate by (b) n'2 := sum(n)
          Join (a == c)
            Table L a, b, x
            Aggregate by (c) n := count(y)
              Table R c, d, y
        """);
  }

  @Test
  void leavesArgumentsFromBothSides() {
    assertLeaves(AggregateBeforeJoin::apply, group(joined, d, total, sum(plus(x, y))));
  }

  @Test
  void leavesAGroupingByAnotherColumnOfThatSide() {
    assertLeaves(AggregateBeforeJoin::apply, group(joined, b, total, sum(x)));
  }

  @Test
  void leavesASumThatCanOverflow() {
    assertLeaves(AggregateBeforeJoin::apply, group(joined, d, n, sum(b)));
  }

  @Test
  void leavesAnAverage() {
    assertLeaves(
        AggregateBeforeJoin::apply, group(joined, d, total, Reduction.of(Reduction.Kind.AVG, x)));
  }

  @Test
  void leavesAJoinThatIsNoEquiJoin() {
    assertLeaves(
        AggregateBeforeJoin::apply, group(join(left, right, less(a, c)), d, total, sum(x)));
    assertLeaves(AggregateBeforeJoin::apply, group(join(left, right), d, total, sum(x)));
  }

  @Test
  void leavesASideThatHasOneRowForEachKey() {
    Column partial = real("partial");
    Plan unique = group(left, a, partial, sum(x));
    assertLeaves(
        AggregateBeforeJoin::apply,
        group(join(unique, right, equal(a, c)), d, total, sum(partial)));
  }
}
