package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.NodeOccurrence.ROOT;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.fieldOf;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.node;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.real;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.scan;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.NodeOccurrence;
import dev.nestedparquet.nrc.internal.flat.Plan;
import org.junit.jupiter.api.Test;

class AggregateByAncestorFirstTest {
  private final Column city = integer("city");
  private final Column part = integer("part");
  private final Column id = integer("id");
  private final Column price = real("price");
  private final Column total = real("total");
  private final NodeOccurrence lines = node("lines");
  private final Plan orders = scan("Orders", lines, fieldOf(ROOT, city), fieldOf(lines, part));
  private final Plan joined =
      join(orders, scan("Parts", ROOT, fieldOf(ROOT, id), fieldOf(ROOT, price)), equal(part, id));

  @Test
  void aggregatesByTheKeyOfTheNodeThatHasTheGroupingColumns() {
    assertRewrites(
        AggregateByAncestorFirstTest::rule,
        group(joined, city, total, sum(price)),
        """
        Aggregate by (city) total'2 := sum(total)
          Join (split <=> split'2), (key <=> key'2)
            Scan Orders [<root>] city, split := split(), key := key(<root>)
            Aggregate by (split'2, key'2) total := sum(price)
              Join (part == id)
                Scan Orders [<root>, lines] city, part := lines.part, split'2 := split(), key'2 := key(<root>)
                Scan Parts [<root>] id, price
        """);
  }

  @Test
  void leavesAJoinWithALargeInput() {
    assertLeaves(
        plan -> AggregateByAncestorFirst.apply(plan, input -> false),
        group(joined, city, total, sum(price)));
  }

  @Test
  void leavesAGroupingByTheNodeItselfOrByTheOtherInput() {
    assertLeaves(AggregateByAncestorFirstTest::rule, group(joined, part, total, sum(price)));
    assertLeaves(AggregateByAncestorFirstTest::rule, group(joined, id, total, sum(price)));
  }

  @Test
  void leavesAnAggregateWithoutAJoin() {
    assertLeaves(AggregateByAncestorFirstTest::rule, group(orders, city, id, sum(part)));
  }

  @Test
  void leavesASumOfDecimalsWhoseTypeWouldWidenTwice() {
    Column cost = new Column("cost", new Type.Decimal(10, 2));
    Plan parts = scan("Parts", ROOT, fieldOf(ROOT, id), fieldOf(ROOT, cost));
    Column costs = new Column("costs", new Type.Decimal(20, 2));
    assertLeaves(
        AggregateByAncestorFirstTest::rule,
        group(join(orders, parts, equal(part, id)), city, costs, sum(cost)));
  }

  private static Plan rule(Plan plan) {
    return AggregateByAncestorFirst.apply(plan, "Parts"::equals);
  }
}
