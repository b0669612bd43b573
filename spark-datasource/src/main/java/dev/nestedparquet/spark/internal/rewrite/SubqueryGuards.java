package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ScalarSubquery;
import org.apache.spark.sql.catalyst.expressions.TryEval;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;

/**
 * Above a source such as our format, Spark moves the conditions that hold a subquery behind all
 * others, though they may have guarded those. So each is also tested first, with its own errors
 * held back until its turn.
 */
final class SubqueryGuards {
  private SubqueryGuards() {}

  static SparkPlan restore(SparkPlan operator) {
    if (!(operator instanceof FilterExec filter && filter.child() instanceof BatchScanExec)) {
      return operator;
    }
    List<Expression> conjuncts = Catalyst.conjuncts(filter.condition());
    List<Expression> guards =
        conjuncts.stream()
            .skip(1)
            .filter(
                conjunct ->
                    conjunct.deterministic() && conjunct.exists(ScalarSubquery.class::isInstance))
            .map(SubqueryGuards::unlessItFails)
            .toList();
    if (guards.isEmpty()) {
      return filter;
    }
    FilterExec guarded =
        new FilterExec(
            Catalyst.and(Stream.concat(guards.stream(), conjuncts.stream()).toList()),
            filter.child());
    guarded.copyTagsFrom(filter);
    return guarded;
  }

  private static Expression unlessItFails(Expression condition) {
    Expression isTrue = new Coalesce(Scala.seq(List.of(condition, Catalyst.FALSE)));
    return new Coalesce(Scala.seq(List.of(new TryEval(isTrue), Catalyst.TRUE)));
  }
}
