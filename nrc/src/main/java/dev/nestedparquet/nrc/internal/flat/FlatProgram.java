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
 * Flat plans, and what fills the slots that they read.
 *
 * @param outputs the result's relations by path: the top one at the empty path, and each dictionary
 *     after its parent. Their columns have the names that the user sees.
 * @param stages plans that are computed once, or once per step of the loops whose state they read
 */
public record FlatProgram(
    Map<List<String>, Plan> outputs, Map<Slot, Plan> stages, List<Loop> loops) {
  /** The loop whose result is in this slot. */
  public Optional<Loop> loopOf(Slot slot) {
    return loops.stream()
        .filter(loop -> loop.tables().stream().anyMatch(table -> table.result().equals(slot)))
        .findFirst();
  }

  /** The plans that run to fill a slot; none for the state of a loop. */
  public List<Plan> definition(Slot slot) {
    Plan stage = stages.get(slot);
    return stage != null ? List.of(stage) : loopOf(slot).map(Loop::plans).orElse(List.of());
  }

  /** The slots that the plans read, directly or not, each after those that it is made from. */
  public List<Slot> slotsBehind(Collection<Plan> plans) {
    List<Slot> order = new ArrayList<>();
    addSlots(plans, new HashSet<>(), order);
    return order;
  }

  private void addSlots(Collection<Plan> plans, Set<Slot> seen, List<Slot> order) {
    for (Slot slot : Plans.slots(plans)) {
      if (seen.add(slot)) {
        addSlots(definition(slot), seen, order);
        order.add(slot);
      }
    }
  }

  /** Whether the plans may give other rows after a step of the loop. */
  public boolean variesWith(Collection<Plan> plans, Loop loop) {
    return variesWith(plans, loop.states(), new HashSet<>());
  }

  private boolean variesWith(Collection<Plan> plans, List<Slot> states, Set<Slot> seen) {
    for (Slot slot : Plans.slots(plans)) {
      boolean ownResult = loopOf(slot).filter(loop -> loop.states().equals(states)).isPresent();
      if (states.contains(slot)
          || (!ownResult && seen.add(slot) && variesWith(definition(slot), states, seen))) {
        return true;
      }
    }
    return false;
  }

  public List<Plan> plans() {
    List<Plan> plans = Plans.concat(stages.values(), outputs.values());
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
  public FlatProgram withStages(Map<Slot, Plan> more) {
    Map<Slot, Plan> all = new LinkedHashMap<>(stages);
    all.putAll(more);
    return new FlatProgram(outputs, all, loops);
  }

  /** The program without the stages and loops that no output needs. */
  public FlatProgram reachable() {
    Map<Slot, Plan> usedStages = new LinkedHashMap<>();
    List<Loop> usedLoops = new ArrayList<>();
    Set<List<Slot>> seen = new HashSet<>();
    for (Slot slot : slotsBehind(outputs.values())) {
      Plan stage = stages.get(slot);
      if (stage != null) {
        usedStages.put(slot, stage);
      }
      loopOf(slot).filter(loop -> seen.add(loop.states())).ifPresent(usedLoops::add);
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
