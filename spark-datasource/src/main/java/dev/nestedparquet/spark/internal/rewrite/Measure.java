package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkEra;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;

/** An aggregate of one value, as the scan computes it. */
public record Measure(AggregateCall.Kind kind, Expression argument) {
  /**
   * A count, a sum, a least or a greatest value, without regard to what a sum does when it
   * overflows.
   */
  public static Optional<Measure> of(AggregateExpression call) {
    AggregateFunction function = call.aggregateFunction();
    if (function instanceof Count) {
      return of(AggregateCall.Kind.COUNT, counted(Scala.list(function.children())), call);
    } else if (function instanceof Sum sum) {
      return SparkEra.isTrySum(sum)
          ? Optional.empty()
          : of(AggregateCall.Kind.SUM, sum.child(), call);
    } else if (function instanceof Min min) {
      return of(AggregateCall.Kind.MIN, min.child(), call);
    }
    return function instanceof Max max
        ? of(AggregateCall.Kind.MAX, max.child(), call)
        : Optional.empty();
  }

  /** A measure of the rows that pass the call's own filter. */
  static Optional<Measure> of(
      AggregateCall.Kind kind, Expression argument, AggregateExpression call) {
    Expression value =
        call.filter().isEmpty() ? argument : Catalyst.onlyIf(call.filter().get(), argument);
    boolean onlyCopies = kind == AggregateCall.Kind.FIRST || kind.collects();
    return call(kind, value)
        .filter(unused -> onlyCopies || SparkTypes.toScalar(value.dataType()).isPresent())
        .filter(unused -> !call.isDistinct() && TermTranslator.supports(value))
        .map(unused -> new Measure(kind, value));
  }

  /** A scalar that is null just where one of the arguments of a count is. */
  static Expression counted(List<Expression> arguments) {
    if (arguments.size() == 1
        && arguments.get(0) instanceof Literal literal
        && literal.value() != null) {
      return Catalyst.TRUE;
    } else if (arguments.size() == 1
        && SparkTypes.toScalar(arguments.get(0).dataType()).isPresent()) {
      return arguments.get(0);
    }
    return Catalyst.onlyIf(
        Catalyst.and(arguments.stream().<Expression>map(IsNotNull::new).toList()), Catalyst.TRUE);
  }

  public DataType type() {
    return switch (kind) {
      case FIRST -> argument.dataType();
      case LIST, SET -> new ArrayType(argument.dataType(), false);
      case COUNT, SUM, MIN, MAX -> SparkTypes.of(call(kind, argument).orElseThrow().type());
    };
  }

  /** See {@link AggregateCall#mayOverflow}. */
  boolean mayOverflow() {
    return call(kind, argument).orElseThrow().mayOverflow();
  }

  private static Optional<AggregateCall> call(AggregateCall.Kind kind, Expression argument) {
    return SparkTypes.stored(argument.dataType())
        .flatMap(type -> AggregateCall.of(kind, new TermVariable(0, type, true)));
  }
}
