package dev.nestedparquet.spark.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import scala.runtime.BoxedUnit;

/** Walks and rewrites Catalyst's logical plans with Java's functions. */
public final class Plans {
  private Plans() {}

  /** The operators of a plan, each before its children, without those of its subqueries. */
  public static List<LogicalPlan> nodes(LogicalPlan plan) {
    List<LogicalPlan> nodes = new ArrayList<>();
    plan.foreach(
        node -> {
          nodes.add(node);
          return BoxedUnit.UNIT;
        });
    return nodes;
  }

  /** Rewrites each operator after its children. */
  public static LogicalPlan transformUp(LogicalPlan plan, UnaryOperator<LogicalPlan> rule) {
    return rule.apply(plan.mapChildren(child -> transformUp(child, rule)));
  }
}
