package dev.nestedparquet.spark.internal.scan;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.AggregateCall.Kind;
import dev.nestedparquet.jointree.internal.plan.Aggregation.Mode;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.aggregate.AggregateFunc;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.aggregate.Avg;
import org.apache.spark.sql.connector.expressions.aggregate.Count;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.aggregate.Max;
import org.apache.spark.sql.connector.expressions.aggregate.Min;
import org.apache.spark.sql.connector.expressions.aggregate.Sum;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Spark's aggregations as partial ones in the scan, where finishing them gives Spark's result. */
final class AggregateTranslator {
  private static final Logger LOG = LoggerFactory.getLogger(AggregateTranslator.class);

  private final Relation relation;
  private final ExpressionTranslator expressions;
  private boolean averagesBigints;

  AggregateTranslator(Relation relation, ExpressionTranslator expressions) {
    this.relation = relation;
    this.expressions = expressions;
  }

  /** Looks at an aggregation as the user wrote it. */
  void noteAverages(Aggregation aggregation) {
    for (AggregateFunc function : aggregation.aggregateExpressions()) {
      averagesBigints |=
          function instanceof Avg average
              && expressions
                  .translate(average.column())
                  .filter(value -> value.type().equals(ScalarType.BIGINT))
                  .isPresent();
    }
  }

  Optional<ScanPlan> translate(Aggregation aggregation, List<ScanTerm> filters) {
    if (averagesBigints) {
      return decline(
          aggregation, "Spark would sum the bigints of an average as bigints, which can overflow");
    }
    List<ScanTerm> keys =
        Arrays.stream(aggregation.groupByExpressions())
            .flatMap(key -> expressions.translate(key).stream())
            .toList();
    List<AggregateCall> calls =
        Arrays.stream(aggregation.aggregateExpressions())
            .flatMap(function -> call(function).stream())
            .toList();
    if (keys.size() < aggregation.groupByExpressions().length
        || calls.size() < aggregation.aggregateExpressions().length) {
      return decline(aggregation, "the scan does not compute one of its parts");
    }
    ScanPlan plan =
        ScanPlan.aggregating(relation.occurrences(), filters, keys, calls, Mode.PARTIAL);
    return plan.needsWholeRecords()
        ? decline(aggregation, "the scan would no longer report its partitioning")
        : Optional.of(plan);
  }

  private Optional<AggregateCall> call(AggregateFunc function) {
    if (function instanceof CountStar) {
      return Optional.of(AggregateCall.countRows());
    } else if (function instanceof Count count && !count.isDistinct()) {
      return call(Kind.COUNT, function);
    } else if (function instanceof Sum sum && !sum.isDistinct()) {
      // A partial sum must fit the argument's type, which we can only see to within a long.
      return call(Kind.SUM, function).filter(call -> !Vector.holdsBytes(call.argument().type()));
    } else if (function instanceof Min) {
      return call(Kind.MIN, function);
    }
    return function instanceof Max ? call(Kind.MAX, function) : Optional.empty();
  }

  private Optional<AggregateCall> call(Kind kind, AggregateFunc function) {
    return expressions
        .translate(function.children()[0])
        .flatMap(argument -> AggregateCall.of(kind, argument));
  }

  private static Optional<ScanPlan> decline(Aggregation aggregation, String reason) {
    LOG.debug(
        "Spark keeps the aggregates {}: {}", List.of(aggregation.aggregateExpressions()), reason);
    return Optional.empty();
  }
}
