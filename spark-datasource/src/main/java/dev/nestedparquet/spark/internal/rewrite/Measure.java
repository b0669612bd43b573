package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.expressions.aggregate.Max;
import org.apache.spark.sql.catalyst.expressions.aggregate.Min;
import org.apache.spark.sql.catalyst.expressions.aggregate.Sum;
import org.apache.spark.sql.types.DataType;

/** A count, a sum, a least or a greatest value, as the scan computes them. */
public record Measure(AggregateCall.Kind kind, Expression argument) {
  /** An aggregate that is one of these, without regard to what it does when a sum overflows. */
  public static Optional<Measure> of(AggregateExpression call) {
    AggregateFunction function = call.aggregateFunction();
    if (function instanceof Count) {
      return of(AggregateCall.Kind.COUNT, counted(Scala.list(function.children())), call);
    } else if (function instanceof Sum sum) {
      return sum.evalContext().evalMode().equals(EvalMode.TRY())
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
    return SparkTypes.toScalar(value.dataType())
        .flatMap(type -> AggregateCall.of(kind, Constant.ofNull(type)))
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
    return SparkTypes.of(call().type());
  }

  /** See {@link AggregateCall#mayOverflow}. */
  boolean mayOverflow() {
    return call().mayOverflow();
  }

  private AggregateCall call() {
    ScalarType input = SparkTypes.toScalar(argument.dataType()).orElseThrow();
    return AggregateCall.of(kind, Constant.ofNull(input)).orElseThrow();
  }
}
