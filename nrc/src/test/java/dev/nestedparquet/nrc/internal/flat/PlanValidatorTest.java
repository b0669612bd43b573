package dev.nestedparquet.nrc.internal.flat;

import static dev.nestedparquet.nrc.internal.flat.NodeOccurrence.ROOT;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.fieldOf;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.group;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.kept;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.loop;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.node;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.plus;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.program;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.real;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.scan;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.select;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.sum;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.nrc.internal.optimize.Optimizer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlanValidatorTest {
  private final Column a = integer("a");
  private final Column b = integer("b");
  private final Column c = integer("c");
  private final Column x = real("x");
  private final Plan source = table("T", a, b);
  private final TempTable state = new TempTable("state");
  private final TempTable last = new TempTable("last");

  @Test
  void findsAColumnThatNoInputHas() {
    assertInvalid(filter(source, less(a, c)), "[c] are not among [a, b]");
    assertInvalid(filter(select(source, a), less(a, b)), "[b] are not among [a]");
    assertInvalid(
        new Plan.Union(List.of(source, select(source, a)), List.of(a, b)), "[b] are not among");
  }

  @Test
  void findsAColumnThatStandsTwice() {
    assertInvalid(join(source, source), "twice");
    assertInvalid(new Plan.Extend(source, Map.of(a, b)), "twice");
  }

  @Test
  void findsTypesThatDisagree() {
    assertInvalid(new Plan.Extend(source, Map.of(x, a)), "expected the type real, but found int");
    assertInvalid(filter(source, a), "expected the type bool");
    assertInvalid(filter(table("U", a, x), less(a, x)), "expected the type int");
    assertInvalid(group(source, a, x, sum(b)), "expected the type int");
    assertInvalid(new Plan.Range(table("U", x), x, a), "expected the type int");
    assertInvalid(new Plan.Unnest(source, a, c, x), "expected the type {real}");
    assertInvalid(
        filter(source, RowTerms.choose(less(a, b), RowTerms.TRUE, a)), "expected the type bool");
  }

  @Test
  void findsAJoinConditionThatCanFail() {
    assertInvalid(join(source, table("U", c), equal(plus(a, b), c)), "can fail");
  }

  @Test
  void findsASortThatWouldBeLost() {
    Plan sorted = new Plan.Sort(source, List.of(new Plan.SortKey(a, false)));
    PlanValidator.validate(program(select(sorted, a)));
    assertInvalid(select(filter(sorted, less(a, b)), a), "a sort");
  }

  @Test
  void findsAScanWithoutANodeThatItNeeds() {
    assertInvalid(scan("T", ROOT, fieldOf(node("list"), a)), "lacks the node");
    assertInvalid(new Plan.Scan("T", List.of(node("list"), ROOT), Map.of()), "out of place");
  }

  @Test
  void findsAReadOfWhatIsNotKept() {
    assertInvalid(kept(state, a), "nothing fills");
    assertInvalid(program(kept(state, c)).withStages(Map.of(state, source)), "[c] are not among");
  }

  @Test
  void findsABrokenLoop() {
    Plan current = kept(state, a, b);
    PlanValidator.validate(program(kept(last, a), loop(state, last, source, current)));
    assertInvalid(
        program(kept(last, a), loop(state, last, source, select(current, b, a))), "a step changes");
    assertInvalid(program(current, loop(state, last, source, current)), "an output reads a state");
  }

  @Test
  void findsARuleThatChangesAnOutput() {
    assertThatThrownBy(() -> PlanValidator.validate(program(source), program(select(source, a))))
        .hasMessage("the outputs' columns changed");
  }

  @Test
  void theOptimizerNamesThePassToBlame() {
    FlatProgram broken = program(select(source, c));
    assertThatThrownBy(
            () -> Optimizer.optimize(broken, plan -> false, input -> false, RowCounts.UNKNOWN))
        .hasMessage("Lowering gave an invalid plan: the columns [c] are not among [a, b]");
  }

  private static void assertInvalid(Plan plan, String message) {
    assertInvalid(program(plan), message);
  }

  private static void assertInvalid(FlatProgram program, String message) {
    assertThatThrownBy(() -> PlanValidator.validate(program))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining(message);
  }
}
