package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.core.Validation;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.PlanValidator;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Applies the rules in a fixed order. Each makes one pass, so optimizing always ends. */
public final class Optimizer {
  private final FlatProgram program;

  private Optimizer(FlatProgram program) {
    this.program = program;
  }

  /**
   * Optimizes a program, and drops what its outputs do not need.
   *
   * @param pinned the operators that must be computed exactly once, since their rounding may vary
   * @param small the inputs that may be broadcast
   */
  public static FlatProgram optimize(
      FlatProgram lowered, Predicate<Plan> pinned, Predicate<String> small, RowCounts counts) {
    return new Optimizer(lowered)
        .run("Lowering", FlatProgram::reachable)
        .runOnPlans("JoinInScan", FlatPlans.bottomUp(JoinInScan::apply))
        .run("StageSharedPlans", program -> StageSharedPlans.apply(program, pinned))
        .runOnPlans("PushFilters", PushFilters::apply)
        .run("OrderJoins", program -> OrderJoins.apply(program, counts))
        .runOnPlans("PushFilters", PushFilters::apply)
        .run("PruneColumns", PruneColumns::apply)
        .runOnPlans(
            "AggregateByAncestorFirst",
            FlatPlans.bottomUp(plan -> AggregateByAncestorFirst.apply(plan, small)))
        .runOnPlans("AggregateBeforeJoin", FlatPlans.bottomUp(AggregateBeforeJoin::apply))
        .run("PruneColumns", PruneColumns::apply)
        .run("HoistInvariants", HoistInvariants::apply)
        .program;
  }

  private Optimizer runOnPlans(String name, UnaryOperator<Plan> rule) {
    return run(name, before -> before.map(rule));
  }

  private Optimizer run(String name, UnaryOperator<FlatProgram> rule) {
    FlatProgram after = rule.apply(program);
    Validation.after(name, () -> PlanValidator.validate(program, after));
    return new Optimizer(after);
  }
}
