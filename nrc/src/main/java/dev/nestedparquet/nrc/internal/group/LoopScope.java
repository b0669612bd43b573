package dev.nestedparquet.nrc.internal.group;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Which parts of a program must run with a loop, and which others had better. */
final class LoopScope {
  private final FlatProgram program;
  private final Loop loop;

  /** The loop, and those that run anew in each of its steps. */
  private final List<Loop> loops = new ArrayList<>();

  private final IdentityHashMap<Plan, Boolean> varying = new IdentityHashMap<>();
  private final IdentityHashMap<Plan, Boolean> moving = new IdentityHashMap<>();
  private final Set<TempTable> readOutside;

  /** The sources whose rows the loop needs one by one, and not only as totals. */
  private final Set<Object> needed = new HashSet<>();

  LoopScope(FlatProgram program, Loop loop) {
    this.program = program;
    this.loop = loop;
    addLoop(loop);
    List<Loop> others =
        program.loops().stream().filter(other -> !other.states().equals(loop.states())).toList();
    readOutside =
        Set.copyOf(
            new FlatProgram(program.outputs(), program.stages(), others)
                .tempsBehind(program.outputs().values()));
    Set<Object> sources = new HashSet<>();
    loop.plans().forEach(plan -> addSources(plan, sources, new HashSet<>()));
    needed.addAll(sources);
    moving.clear();
  }

  private void addLoop(Loop outer) {
    loops.add(outer);
    for (TempTable temp : program.tempsBehind(outer.body())) {
      program
          .loopOf(temp)
          .filter(inner -> loops.stream().noneMatch(known -> known.states().equals(inner.states())))
          .filter(inner -> program.variesWith(inner.plans(), outer))
          .ifPresent(this::addLoop);
    }
  }

  FlatProgram program() {
    return program;
  }

  Loop loop() {
    return loop;
  }

  /** The loop whose state or result is in this table, if it is ours or runs within ours. */
  Optional<Loop> loopWith(TempTable temp) {
    return loops.stream()
        .filter(
            known ->
                known.tables().stream()
                    .anyMatch(table -> table.state().equals(temp) || table.result().equals(temp)))
        .findFirst();
  }

  /** Whether the plan reads the state of one of the loops. */
  boolean varies(Plan plan) {
    Boolean varies = varying.get(plan);
    if (varies == null) {
      varies =
          plan instanceof Plan.Kept
              ? loops.stream().anyMatch(known -> program.variesWith(List.of(plan), known))
              : plan.inputs().stream().anyMatch(this::varies);
      varying.put(plan, varies);
    }
    return varies;
  }

  /**
   * Whether an operator that does not vary should run with the loop all the same. That saves the
   * shuffles of joins and groupings. What only makes a source smaller stays outside, where it runs
   * before the rows are sent: a filter, or a grouping of rows that the loop has no other use for.
   */
  boolean movesIn(Plan plan) {
    Boolean moves = moving.get(plan);
    if (moves == null) {
      moves = gainsByMoving(plan);
      moving.put(plan, moves);
    }
    return moves;
  }

  private boolean gainsByMoving(Plan plan) {
    if (plan instanceof Plan.Kept kept) {
      Plan stage = program.stages().get(kept.temp());
      return stage != null
          && !readOutside.contains(kept.temp())
          && isRepeatable(stage)
          && movesIn(belowRowOperators(stage));
    } else if (plan instanceof Plan.Filter) {
      return movesIn(belowRowOperators(plan));
    } else if (plan instanceof Plan.Aggregate || plan instanceof Plan.Rank) {
      Set<Object> sources = new HashSet<>();
      addSources(plan.inputs().get(0), sources, new HashSet<>());
      return !sources.isEmpty() && needed.containsAll(sources);
    }
    return !plan.inputs().isEmpty();
  }

  private static Plan belowRowOperators(Plan plan) {
    boolean rowByRow =
        plan instanceof Plan.Project
            || plan instanceof Plan.Extend
            || plan instanceof Plan.Filter
            || plan instanceof Plan.Small;
    return rowByRow ? belowRowOperators(plan.inputs().get(0)) : plan;
  }

  private void addSources(Plan plan, Set<Object> sources, Set<TempTable> seen) {
    if (!varies(plan) && !movesIn(plan)) {
      sources.add(LoopFeeds.sourceOf(plan));
    } else if (plan instanceof Plan.Kept kept && seen.add(kept.temp())) {
      program.definition(kept.temp()).forEach(part -> addSources(part, sources, seen));
    } else {
      plan.inputs().forEach(input -> addSources(input, sources, seen));
    }
  }

  /** Whether the plan gives the very same rows when it is computed again, in another order. */
  static boolean isRepeatable(Plan plan) {
    return FlatPlans.operators(List.of(plan)).stream().noneMatch(LoopScope::dependsOnOrder);
  }

  private static boolean dependsOnOrder(Plan operator) {
    return operator instanceof Plan.Rank
        || (operator instanceof Plan.Aggregate aggregate
            && aggregate.reductions().entrySet().stream()
                .anyMatch(
                    entry ->
                        entry.getValue().isInexact(entry.getKey().type())
                            || entry.getValue().kind() == Reduction.Kind.ANY
                            || entry.getValue().kind() == Reduction.Kind.COLLECT));
  }

  /**
   * Whether a plan may be computed before the loop starts. One that can fail may not, if only a
   * step reads it and that step may never be taken.
   */
  boolean isSafeAhead(Plan plan) {
    if (loops.stream().allMatch(known -> known.test() == null && known.limit().orElse(1) > 0)) {
      return true;
    }
    Set<Plan> certain = Collections.newSetFromMap(new IdentityHashMap<>());
    certain.addAll(operatorsBehind(loop.tables().stream().map(Loop.Table::start).toList()));
    return operatorsBehind(List.of(plan)).stream()
        .filter(FlatPlans::canFail)
        .allMatch(certain::contains);
  }

  private List<Plan> operatorsBehind(List<Plan> plans) {
    List<Plan> all = new ArrayList<>(plans);
    program.tempsBehind(plans).forEach(temp -> all.addAll(program.definition(temp)));
    return FlatPlans.operators(all);
  }
}
