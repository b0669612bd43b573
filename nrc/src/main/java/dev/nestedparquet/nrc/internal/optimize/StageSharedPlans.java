package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.JoinRegion;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Makes a stage of a subplan that is pinned, that has several readers and is costly, or that has
 * grown too large for Spark to plan. Later rules may then walk plans as trees, at little cost.
 */
final class StageSharedPlans {
  /** A shared plan is kept from this weight on. A join, grouping or union weighs about 1. */
  private static final int SHARED_WEIGHT = 4;

  /** Any plan with more operators than this is cut. */
  private static final int MAX_SIZE = 120;

  private record Cost(int weight, int size) {}

  private final IdentityHashMap<Plan, Integer> readers = new IdentityHashMap<>();
  private final IdentityHashMap<Plan, Plan> staged = new IdentityHashMap<>();
  private final IdentityHashMap<Plan, Cost> costs = new IdentityHashMap<>();
  private final Map<TempTable, Plan> stages = new LinkedHashMap<>();

  private final Predicate<Plan> pinned;
  private final int sharedWeight;

  private StageSharedPlans(FlatProgram program, Predicate<Plan> pinned) {
    this.pinned = pinned;
    // Beside a loop, sharing pays sooner: HoistInvariants would stage the loop's copy anyway.
    sharedWeight = program.loops().isEmpty() ? SHARED_WEIGHT : 1;
    for (Plan operator : FlatPlans.operators(program.plans())) {
      operator.inputs().forEach(input -> readers.merge(input, 1, Integer::sum));
    }
  }

  static FlatProgram apply(FlatProgram program, Predicate<Plan> pinned) {
    StageSharedPlans rule = new StageSharedPlans(program, pinned);
    return program.map(plan -> FlatPlans.mapInputs(plan, rule::stage)).withStages(rule.stages);
  }

  private Plan stage(Plan plan) {
    Plan result = staged.get(plan);
    if (result == null) {
      result = FlatPlans.mapInputs(plan, this::stage);
      Cost cost = cost(result);
      boolean shared = readers.getOrDefault(plan, 0) > 1;
      if (pinned.test(plan)
          || (shared && cost.weight() >= sharedWeight && !mayGainConditions(plan))
          || (cost.size() > MAX_SIZE && !(plan instanceof Plan.Sort))) {
        result = FlatPlans.stage("stage", result, stages);
      }
      staged.put(plan, result);
    }
    return result;
  }

  /** Whether the plan is a product, which its readers' conditions may yet turn into a join. */
  private static boolean mayGainConditions(Plan plan) {
    JoinRegion region = JoinRegion.of(plan);
    Set<Column> first = Set.copyOf(region.sources().get(0).columns());
    return region.sources().size() > 1
        && region.around(first).sources().size() < region.sources().size();
  }

  private static int weight(Plan operator) {
    if (operator instanceof Plan.Aggregate aggregate
        && !aggregate.reductions().isEmpty()
        && aggregate.keys().stream().noneMatch(key -> key.role() == Column.Role.SPLIT)) {
      // This grouping shuffles, and Spark repeats the shuffle for readers that need other columns.
      return SHARED_WEIGHT;
    }
    if (operator instanceof Plan.Rank
        || (operator instanceof Plan.Scan scan
            && !scan.occurrences().stream().allMatch(scan::isOnTrunk))) {
      return 2;
    }
    return operator.inputs().size() > 1 || operator instanceof Plan.Aggregate ? 1 : 0;
  }

  private Cost cost(Plan plan) {
    Cost cost = costs.get(plan);
    if (cost == null) {
      int weight = weight(plan);
      int size = 1;
      for (Plan input : plan.inputs()) {
        weight += cost(input).weight();
        size += cost(input).size();
      }
      cost = new Cost(weight, size);
      costs.put(plan, cost);
    }
    return cost;
  }
}
