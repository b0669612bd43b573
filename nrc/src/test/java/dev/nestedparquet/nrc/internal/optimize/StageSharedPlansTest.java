package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.program;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.select;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.PlanValidator;
import java.util.List;
import org.junit.jupiter.api.Test;

class StageSharedPlansTest {
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Column n = integer("n");
  private final Plan source = table("T", a, b);
  private final Plan grouped = group(source, a, n, sum(b));

  @Test
  void stagesACostlyPlanWithTwoReaders() {
    assertRewrites(
        StageSharedPlansTest::rule,
        twice(grouped),
        """
        stage:
          Aggregate by (a) n := sum(b)
            Table T a, b
        result:
          Union a, n
            Read stage a, n
            Read stage a, n
        """);
  }

  @Test
  void leavesACostlyPlanWithOneReader() {
    assertLeaves(StageSharedPlansTest::rule, program(select(grouped, n)));
  }

  @Test
  void leavesACheapPlanWithTwoReaders() {
    assertLeaves(StageSharedPlansTest::rule, twice(filter(source, less(a, b))));
  }

  @Test
  void stagesAJoinButNotAProductThatItsReadersMayYetMakeAJoin() {
    Plan other = table("U", c);
    Plan joined = join(grouped, other, equal(a, c));
    assertThat(rule(twice(joined)).stages().values()).containsExactly(joined);
    assertLeaves(StageSharedPlansTest::rule, twice(join(grouped, other)));
  }

  @Test
  void stagesAPinnedPlanWithOneReader() {
    FlatProgram staged = StageSharedPlans.apply(program(select(grouped, n)), grouped::equals);
    assertThat(staged.stages().values()).containsExactly(grouped);
  }

  @Test
  void cutsAPlanThatIsTooLarge() {
    Plan chain = source;
    for (int i = 0; i < 300; i++) {
      chain = filter(chain, less(a, b));
    }
    FlatProgram cut = rule(program(chain));
    PlanValidator.validate(cut);
    assertThat(cut.plans())
        .extracting(plan -> FlatPlans.operators(List.of(plan)).size())
        .containsExactly(121, 121, 61);
  }

  private static FlatProgram twice(Plan plan) {
    return program(new Plan.Union(List.of(plan, plan), plan.columns()));
  }

  private static FlatProgram rule(FlatProgram program) {
    return StageSharedPlans.apply(program, plan -> false);
  }
}
