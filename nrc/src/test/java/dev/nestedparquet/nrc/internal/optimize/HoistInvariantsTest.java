package dev.nestedparquet.nrc.internal.optimize;

import static dev.nestedparquet.nrc.internal.flat.NodeOccurrence.ROOT;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertLeaves;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.assertRewrites;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.equal;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.fieldOf;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.filter;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.integer;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.join;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.kept;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.less;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.loop;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.program;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.scan;
import static dev.nestedparquet.nrc.internal.flat.TestPlans.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HoistInvariantsTest {
  private final Column n = integer("n");
  private final Column from = integer("from");
  private final Column to = integer("to");
  private final TempTable state = new TempTable("state");
  private final TempTable last = new TempTable("last");
  private final Plan edges = table("Edges", from, to);

  @Test
  void stagesTheLargestPartThatDoesNotReadTheState() {
    assertRewrites(
        HoistInvariants::apply,
        following(filter(edges, less(from, to))),
        """
        invariant:
          Filter (from < to)
            Table Edges from, to
        loop over labels () limit 3 gives last
        start of state:
          Table Start n
        step of state:
          Project n := to
            Join (n == from)
              Read state n
              Read invariant from, to
        result:
          Read last n
        """);
  }

  @Test
  void keepsTheHintToBroadcastInTheStep() {
    FlatProgram hoisted = HoistInvariants.apply(following(new Plan.Small(edges)));
    assertThat(hoisted.stages().values()).containsExactly(edges);
    assertThat(FlatPlans.operators(hoisted.loops().get(0).body()))
        .hasAtLeastOneElementOfType(Plan.Small.class);
  }

  @Test
  void leavesWhatReadsTheStateThroughAStage() {
    TempTable stage = new TempTable("stage");
    Plan pairs = FlatPlans.project(kept(state, n), List.of(from, to), List.of(n, n));
    assertLeaves(
        HoistInvariants::apply,
        following(filter(kept(stage, from, to), less(from, to))).withStages(Map.of(stage, pairs)));
  }

  @Test
  void leavesAPlainScan() {
    assertLeaves(
        HoistInvariants::apply,
        following(scan("Edges", ROOT, fieldOf(ROOT, from), fieldOf(ROOT, to))));
  }

  /** A loop that follows these edges from the nodes in its state. */
  private FlatProgram following(Plan pairs) {
    Plan step =
        FlatPlans.project(join(kept(state, n), pairs, equal(n, from)), List.of(n), List.of(to));
    return program(kept(last, n), loop(state, last, table("Start", n), step));
  }
}
