package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.Collect;
import org.apache.spark.sql.catalyst.expressions.aggregate.First;
import org.apache.spark.sql.catalyst.expressions.aggregate.Last;
import org.apache.spark.sql.catalyst.plans.QueryPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sample;
import org.apache.spark.sql.execution.SampleExec;
import scala.Option;

/**
 * Tells whether a query can see how its rows are dealt out to tasks, and in which order they come.
 */
public final class RowOrder {
  private RowOrder() {}

  /** The first thing in a logical or physical plan that can; nothing if there is none. */
  public static <T extends QueryPlan<T>> Optional<String> observer(T query) {
    for (T operator : Plans.nodes(query)) {
      if (operator instanceof Sample || operator instanceof SampleExec) {
        return Optional.of("a sample");
      }
      for (Expression expression : Scala.list(operator.expressions())) {
        Option<Expression> found = Catalyst.withoutFileName(expression).find(RowOrder::observes);
        if (found.isDefined()) {
          return Optional.of(found.get().prettyName());
        }
      }
    }
    return Optional.empty();
  }

  static boolean observes(Expression part) {
    return (!part.deterministic() && part.children().forall(Expression::deterministic))
        || part instanceof Collect<?>
        || part instanceof First
        || part instanceof Last;
  }
}
