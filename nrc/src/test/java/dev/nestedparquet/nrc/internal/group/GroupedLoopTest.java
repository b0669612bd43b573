package dev.nestedparquet.nrc.internal.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.nrc.internal.check.Checker;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import dev.nestedparquet.nrc.internal.shred.Compiler;
import dev.nestedparquet.nrc.internal.shred.InputLayout;
import dev.nestedparquet.nrc.internal.shred.Route;
import dev.nestedparquet.nrc.internal.syntax.ProgramText;
import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.nrc.testing.RandomData;
import dev.nestedparquet.nrc.testing.RandomPrograms;
import dev.nestedparquet.nrc.testing.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where a loop is cut out. The bridge's tests check the rows that the cut loops give. */
class GroupedLoopTest {
  private static final String EACH_GRAPH = "for g in groupBy[graph](Edges) union {%s}";
  private static final String NEIGHBOURS =
      "(select e.dst from v in b, e in g.group where e.src == v)";

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          one scan serves all reads | [graph]; Kept by 1, Scan by 1 | repeat b := dedup(select e.src from e in g.group) step NEIGHBOURS limit 2
          a mere total stays outside | [graph]; Aggregate by 1, Kept by 1 | repeat n := count(select e from e in Edges where e.graph == g.graph) step n * 2 limit 2
          a filter stays outside | [graph]; Kept by 1, Kept by 1 | repeat b := {0} step (select e.dst from v in b, e in g.group where e.src == v && e.dst > 1) limit 2
          unrelated rows are shared | [graph]; Kept by 1, Scan shared | repeat b := {length(g.graph)} step (select a.j from v in b, a in A where a.i == v) limit 2
          the key is what the feeds have | [graph]; Kept by 1, Scan by 1 | for s in range(3) union repeat b := {s} step NEIGHBOURS limit 2
          """)
  void feeds(String title, String expected, String loop) {
    String program = EACH_GRAPH.formatted(loop.replace("NEIGHBOURS", NEIGHBOURS));
    assertThat(outermost(program).map(GroupedLoopTest::describe)).as(title).contains(expected);
  }

  @Test
  void aLoopWithoutLabelsIsOneGroup() {
    assertThat(
            outermost(
                "repeat b := {0} step (select a.j from v in b, a in A where a.i == v) limit 2"))
        .map(GroupedLoopTest::describe)
        .contains("[]; Scan by 0, Unit by 0");
  }

  @Test
  void anInnerLoopMovesInWithItsOwn() {
    String inner =
        "repeat n := v step n + count(select e from e in g.group where e.src == n) limit 2";
    GroupedLoop grouped =
        outermost(
                EACH_GRAPH.formatted(
                    "repeat b := {0} step (select (%s) from v in b) limit 2".formatted(inner)))
            .orElseThrow();
    assertThat(grouped.program().loops()).hasSize(2);
    assertThat(grouped.feeds().values())
        .allMatch(feed -> feed.key() != null && feed.key().size() == 1);
  }

  @Test
  void whatMayFailIsNotComputedForAStepThatMayNotBeTaken() {
    String loop = "repeat b := {0} step b ++ dedup(select a.i + 1 from a in A) %s";
    assertThat(outermost(loop.formatted("while count(b) > 1"))).isEmpty();
    assertThat(outermost(loop.formatted("limit 2"))).isPresent();
  }

  @Test
  void nearlyAllRandomLoopsHaveAKey() {
    List<Boolean> keyed = new ArrayList<>();
    for (int seed = 0; seed < Integer.getInteger("seeds", 40); seed++) {
      Map<String, Table> inputs = RandomData.inputs(seed);
      String text = RandomPrograms.sample(seed, RandomPrograms.Forms.LOOPS, inputs).program();
      FlatProgram program = compile(text, inputs);
      for (Loop loop : program.loops()) {
        if (!loop.label().isEmpty()) {
          keyed.add(GroupedLoop.of(program, loop).filter(cut -> !cut.key().isEmpty()).isPresent());
        }
      }
    }
    assertThat(Collections.frequency(keyed, true)).isGreaterThan(keyed.size() * 9 / 10);
  }

  private static Optional<GroupedLoop> outermost(String text) {
    FlatProgram program = compile(text, Cases.inputs());
    return GroupedLoop.of(program, program.loops().get(program.loops().size() - 1));
  }

  private static FlatProgram compile(String text, Map<String, Table> inputs) {
    Map<String, InputLayout> layouts = new HashMap<>();
    inputs
        .keySet()
        .forEach(name -> layouts.put(name, new InputLayout.Nodes(true, RowCounts.UNKNOWN)));
    return Compiler.nest(
        Checker.check(ProgramText.of(text), Table.catalog(inputs)), layouts, Route.SHREDDED);
  }

  /** The key, and each feed's top operator. */
  private static String describe(GroupedLoop grouped) {
    return grouped.feeds().values().stream()
        .map(
            feed ->
                feed.plan().getClass().getSimpleName()
                    + (feed.key() == null ? " shared" : " by " + feed.key().size()))
        .sorted()
        .collect(Collectors.joining(", ", grouped.key() + "; ", ""));
  }
}
