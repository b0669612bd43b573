package dev.nestedparquet.spark.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import scala.runtime.BoxedUnit;

/** Walks and rewrites Catalyst's plans with Java's functions. */
public final class Plans {
  private Plans() {}

  /** The operators of a plan, each before its children, without those of its subqueries. */
  public static <T extends TreeNode<T>> List<T> nodes(T plan) {
    List<T> nodes = new ArrayList<>();
    plan.foreach(
        node -> {
          nodes.add(node);
          return BoxedUnit.UNIT;
        });
    return nodes;
  }

  /**
   * A copy of an operator with some arguments, given by name, replaced. Releases of Spark differ in
   * the others.
   */
  @SuppressWarnings("unchecked")
  public static <T extends TreeNode<?>> T copyWith(T operator, Map<String, Object> replaced) {
    List<String> names = Scala.elementNames(operator);
    if (!names.containsAll(replaced.keySet())) {
      throw new IllegalStateException(operator.nodeName() + " lacks one of " + replaced.keySet());
    }
    return (T)
        operator.makeCopy(
            IntStream.range(0, names.size())
                .mapToObj(i -> replaced.getOrDefault(names.get(i), operator.productElement(i)))
                .toArray());
  }

  /** Rewrites each operator after its children. */
  public static LogicalPlan transformUp(LogicalPlan plan, UnaryOperator<LogicalPlan> rule) {
    return rule.apply(plan.mapChildren(child -> transformUp(child, rule)));
  }
}
