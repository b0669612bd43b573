package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Computes once, as a stage, each largest part of a loop's body that does not read the loop's
 * state, and so gives the same rows in every step.
 */
final class HoistInvariants {
  private final FlatProgram program;
  private final Map<TempTable, Plan> stages = new LinkedHashMap<>();

  private HoistInvariants(FlatProgram program) {
    this.program = program;
  }

  static FlatProgram apply(FlatProgram program) {
    FlatProgram result = program;
    // Inner loops come first, so what leaves one of them may then leave the loop around it.
    for (int i = 0; i < program.loops().size(); i++) {
      result = new HoistInvariants(result).hoist(i);
    }
    return result;
  }

  private FlatProgram hoist(int index) {
    Loop loop = program.loops().get(index);
    UnaryOperator<Plan> rule = plan -> FlatPlans.mapInputs(plan, input -> hoist(input, loop));
    Map<TempTable, Plan> rewritten = new LinkedHashMap<>(program.stages());
    rewritten.replaceAll(
        (temp, plan) -> program.variesWith(List.of(plan), loop) ? rule.apply(plan) : plan);
    List<Loop> loops = new ArrayList<>();
    for (Loop other : program.loops()) {
      if (loops.size() == index) {
        loops.add(other.map(UnaryOperator.identity(), rule));
      } else {
        loops.add(
            program.variesWith(other.plans(), loop)
                ? other.map(rule, UnaryOperator.identity())
                : other);
      }
    }
    return new FlatProgram(program.outputs(), rewritten, loops).withStages(stages);
  }

  private Plan hoist(Plan plan, Loop loop) {
    if (plan instanceof Plan.Small || program.variesWith(List.of(plan), loop)) {
      return FlatPlans.mapInputs(plan, input -> hoist(input, loop));
    }
    return isCheapToReread(plan) ? plan : FlatPlans.stage("invariant", plan, stages);
  }

  /** Whether reading the plan again costs no more than reading a stage of it. */
  private static boolean isCheapToReread(Plan plan) {
    if (plan instanceof Plan.Project || plan instanceof Plan.Extend) {
      return plan.terms().stream().allMatch(term -> term.arguments().isEmpty())
          && isCheapToReread(plan.inputs().get(0));
    }
    return plan.inputs().isEmpty() && !(plan instanceof Plan.Table);
  }
}
