package dev.nestedparquet.nrc.internal.flat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Flat plans, and what fills the temporary tables that they read.
 *
 * @param outputs the result's relations by path: the top one at the empty path, and each dictionary
 *     after its parent. Their columns have the names that the user sees.
 * @param stages plans that are computed once, or once per step of the loops whose state they read
 */
public record FlatProgram(
    Map<List<String>, Plan> outputs, Map<TempTable, Plan> stages, List<Loop> loops) {
  /** The loop whose result is in this temporary table. */
  public Optional<Loop> loopOf(TempTable temp) {
    return loops.stream()
        .filter(loop -> loop.tables().stream().anyMatch(table -> table.result().equals(temp)))
        .findFirst();
  }

  /** The plans that run to fill a temporary table; none for the state of a loop. */
  public List<Plan> definition(TempTable temp) {
    Plan stage = stages.get(temp);
    return stage != null ? List.of(stage) : loopOf(temp).map(Loop::plans).orElse(List.of());
  }

  /** The tables that the plans read, directly or not, each after those that it is made from. */
  public List<TempTable> tempsBehind(Collection<Plan> plans) {
    List<TempTable> order = new ArrayList<>();
    addTemps(plans, new HashSet<>(), order);
    return order;
  }

  private void addTemps(Collection<Plan> plans, Set<TempTable> seen, List<TempTable> order) {
    for (TempTable temp : FlatPlans.temps(plans)) {
      if (seen.add(temp)) {
        addTemps(definition(temp), seen, order);
        order.add(temp);
      }
    }
  }

  /** The stages, and the results of inner loops, that each step of the loop computes anew. */
  public List<TempTable> varyingWith(Loop loop) {
    return tempsBehind(loop.body()).stream()
        .filter(temp -> variesWith(definition(temp), loop))
        .toList();
  }

  /** Whether the plans may give other rows after a step of the loop. */
  public boolean variesWith(Collection<Plan> plans, Loop loop) {
    return variesWith(plans, loop.states(), new HashSet<>());
  }

  private boolean variesWith(Collection<Plan> plans, List<TempTable> states, Set<TempTable> seen) {
    for (TempTable temp : FlatPlans.temps(plans)) {
      boolean ownResult = loopOf(temp).filter(loop -> loop.states().equals(states)).isPresent();
      if (states.contains(temp)
          || (!ownResult && seen.add(temp) && variesWith(definition(temp), states, seen))) {
        return true;
      }
    }
    return false;
  }

  public List<Plan> plans() {
    List<Plan> plans = FlatPlans.concat(stages.values(), outputs.values());
    loops.forEach(loop -> plans.addAll(loop.plans()));
    return plans;
  }

  /** The program with each plan rewritten. */
  public FlatProgram map(UnaryOperator<Plan> rewrite) {
    return new FlatProgram(
        mapValues(outputs, rewrite),
        mapValues(stages, rewrite),
        loops.stream().map(loop -> loop.map(rewrite, rewrite)).toList());
  }

  /** The program with these stages too. */
  public FlatProgram withStages(Map<TempTable, Plan> more) {
    Map<TempTable, Plan> all = new LinkedHashMap<>(stages);
    all.putAll(more);
    return new FlatProgram(outputs, all, loops);
  }

  /** The program without the stages and loops that no output needs. */
  public FlatProgram reachable() {
    Map<TempTable, Plan> usedStages = new LinkedHashMap<>();
    List<Loop> usedLoops = new ArrayList<>();
    Set<List<TempTable>> seen = new HashSet<>();
    for (TempTable temp : tempsBehind(outputs.values())) {
      Plan stage = stages.get(temp);
      if (stage != null) {
        usedStages.put(temp, stage);
      }
      loopOf(temp).filter(loop -> seen.add(loop.states())).ifPresent(usedLoops::add);
    }
    return new FlatProgram(outputs, usedStages, usedLoops);
  }

  private static <K> Map<K, Plan> mapValues(Map<K, Plan> plans, UnaryOperator<Plan> rewrite) {
    Map<K, Plan> mapped = new LinkedHashMap<>();
    plans.forEach((key, plan) -> mapped.put(key, rewrite.apply(plan)));
    return mapped;
  }

  @Override
  public String toString() {
    return new PlanPrinter().print(this);
  }
}
