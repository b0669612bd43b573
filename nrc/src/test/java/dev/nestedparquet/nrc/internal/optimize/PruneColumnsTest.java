package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.kept;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.lookup;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.plus;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.program;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.select;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class PruneColumnsTest {
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Column d = integer("d");
  private final Column n = integer("n");
  private final Plan left = table("L", a, b);
  private final Plan right = table("R", c, d);

  @Test
  void keepsOnlyWhatTheOutputAndTheConditionsRead() {
    assertRewrites(
        PruneColumns::apply,
        program(select(join(left, right, equal(a, c)), d)),
        """
        result:
          Project d
            Join (a == c)
              Table L a
              Table R c, d
        """);
  }

  @Test
  void leavesAPlanWhoseColumnsAreAllRead() {
    assertLeaves(PruneColumns::apply, program(select(filter(left, less(a, b)), a)));
  }

  @Test
  void dropsOperatorsThatOnlyAddUnreadColumns() {
    Plan extended = new Plan.Extend(lookup(left, right, equal(a, c)), Map.of(n, plus(b, d)));
    assertRewrites(
        PruneColumns::apply,
        program(select(ranked(extended, OptionalLong.empty()), a)),
        """
        result:
          Project a
            Table L a
        """);
  }

  @Test
  void keepsOperatorsThatChangeTheRows() {
    assertLeaves(PruneColumns::apply, program(select(ranked(left, OptionalLong.of(1)), a)));
    assertLeaves(PruneColumns::apply, program(select(join(left, table("R")), a, b)));
  }

  @Test
  void dropsAnUnreadAggregateButNoGroupingKey() {
    assertRewrites(
        PruneColumns::apply,
        program(select(group(left, a, n, sum(b)))),
        """
        result:
          Project
            Aggregate by (a)
              Table L a
        """);
  }

  @Test
  void narrowsAStageToItsReadersAndDropsOneWithoutAny() {
    TempTable read = new TempTable("read");
    TempTable unread = new TempTable("unread");
    Plan both = lookup(kept(read, a, b), kept(unread, c, d), equal(a, c));
    assertRewrites(
        PruneColumns::apply,
        program(select(both, b)).withStages(Map.of(read, left, unread, right)),
        """
        read:
          Project b
            Table L b
        result:
          Project b
            Read read b
        """);
  }

  private Plan ranked(Plan input, OptionalLong limit) {
    return new Plan.Rank(
        input, List.of(a), List.of(new Plan.SortKey(b, false)), integer("rank"), limit);
  }
}
