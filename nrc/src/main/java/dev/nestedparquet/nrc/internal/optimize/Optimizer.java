package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import java.util.function.Predicate;

/** Applies the rules in a fixed order. Each makes one pass, so optimizing always ends. */
public final class Optimizer {
  private Optimizer() {}

  /**
   * Optimizes a program, and drops what its outputs do not need.
   *
   * @param pinned the operators that must be computed exactly once
   * @param small the inputs that may be broadcast
   */
  public static FlatProgram optimize(
      FlatProgram lowered, Predicate<Plan> pinned, Predicate<String> small) {
    FlatProgram program = lowered.reachable().map(FlatPlans.bottomUp(JoinInScan::apply));
    program = StageSharedPlans.apply(program, pinned);
    program = OrderJoins.apply(program.map(PushFilters::apply)).map(PushFilters::apply);
    program = PruneColumns.apply(program);
    program = program.map(FlatPlans.bottomUp(plan -> AggregateByAncestorFirst.apply(plan, small)));
    program = PruneColumns.apply(program.map(FlatPlans.bottomUp(AggregateBeforeJoin::apply)));
    return HoistInvariants.apply(program);
  }
}
