package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.function.AnsiMode;
import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.Lambda;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.spark.sql.catalyst.expressions.ArrayAggregate;
import org.apache.spark.sql.catalyst.expressions.ArrayExists;
import org.apache.spark.sql.catalyst.expressions.ArrayFilter;
import org.apache.spark.sql.catalyst.expressions.ArrayForAll;
import org.apache.spark.sql.catalyst.expressions.ArraySort;
import org.apache.spark.sql.catalyst.expressions.ArrayTransform;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.HigherOrderFunction;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.MapFilter;
import org.apache.spark.sql.catalyst.expressions.MapZipWith;
import org.apache.spark.sql.catalyst.expressions.TransformKeys;
import org.apache.spark.sql.catalyst.expressions.TransformValues;
import org.apache.spark.sql.catalyst.expressions.ZipWith;
import org.apache.spark.sql.types.DataType;

/** Spark's functions that take a lambda, where they have a kernel. */
final class LambdaCalls {
  private final TermTranslator terms;
  private final ScanTerm list;
  private final FieldType element;
  private final LambdaFunction function;

  private LambdaCalls(
      TermTranslator terms, ScanTerm list, FieldType element, LambdaFunction function) {
    this.terms = terms;
    this.list = list;
    this.element = element;
    this.function = function;
  }

  static Optional<ScanTerm> of(Expression expression, TermTranslator terms) {
    if (!(expression instanceof HigherOrderFunction call)
        || call instanceof ArraySort
        || call instanceof MapZipWith) {
      return Optional.empty();
    }
    List<ScanTerm> arguments = Scala.list(call.arguments()).stream().map(terms::term).toList();
    Optional<ScanTerm> walked =
        call instanceof ZipWith ? Call.of(Operator.ZIP, arguments) : Optional.of(arguments.get(0));
    return walked.flatMap(
        list ->
            list.fieldType() instanceof FieldType.Repeated type
                    && call.functions().head() instanceof LambdaFunction function
                ? new LambdaCalls(terms, list, ListTypes.element(type), function)
                    .translate(expression)
                : Optional.empty());
  }

  private Optional<ScanTerm> translate(Expression expression) {
    if (expression instanceof ArrayTransform) {
      return call(Operator.TRANSFORM, ofElement());
    } else if (expression instanceof ArrayFilter) {
      return call(Operator.FILTER, ofElement());
    } else if (expression instanceof ArrayExists exists) {
      return quantifier(
          exists,
          Operator.EXISTS,
          exists.followThreeValuedLogic()
              ? ofElement()
              : wrap(
                  ofElement(),
                  (test, parameters) -> Call.known(Operator.COALESCE, test, Constant.FALSE)));
    } else if (expression instanceof ArrayForAll) {
      return quantifier(expression, Operator.FOR_ALL, ofElement());
    } else if (expression instanceof ArrayAggregate fold) {
      return fold(fold);
    } else if (expression instanceof ZipWith) {
      return call(Operator.TRANSFORM_PAIRS, ofPair());
    } else if (expression instanceof MapFilter) {
      return call(Operator.FILTER_PAIRS, ofPair());
    } else if (expression instanceof TransformValues) {
      return call(
          Operator.TRANSFORM_PAIRS, wrap(ofPair(), (value, entry) -> pair(entry.get(0), value)));
    } else if (expression instanceof TransformKeys keys) {
      return call(Operator.TRANSFORM_PAIRS, wrap(ofPair(), (key, entry) -> pair(key, entry.get(1))))
          .flatMap(pairs -> ListCalls.toMap(pairs, keys.dataType()));
    }
    return Optional.empty();
  }

  private Optional<ScanTerm> fold(ArrayAggregate fold) {
    FieldType accumulator = SparkTypes.stored(fold.zero().dataType()).orElseThrow();
    Lambda merge = terms.lambda(function, List.of(accumulator, element));
    Lambda finish = terms.lambda((LambdaFunction) fold.finish(), List.of(accumulator));
    return Call.of(
            Operator.FOLD, List.of(list, terms.term(fold.zero()), merge), accumulator, AnsiMode.ON)
        .map(folded -> withOriginal(folded, withoutFinish(fold)))
        .map(
            folded ->
                finish.body().equals(finish.parameters().get(0))
                    ? folded
                    : Call.known(Operator.FINISH, list, folded, finish));
  }

  private static Expression withoutFinish(ArrayAggregate fold) {
    LambdaFunction finish = (LambdaFunction) fold.finish();
    LambdaFunction identity =
        new LambdaFunction((Expression) finish.arguments().head(), finish.arguments(), true);
    return new ArrayAggregate(fold.argument(), fold.zero(), fold.merge(), identity);
  }

  private Optional<ScanTerm> quantifier(Expression expression, Operator operator, Lambda test) {
    return call(operator, test)
        .map(call -> test.canFail() ? withOriginal((Call) call, expression) : call);
  }

  /**
   * Adds Spark's own code to a reduction that goes an element at a time, for lists that are too
   * long for that. What the lambda reads from outside becomes further arguments.
   */
  private Call withOriginal(Call call, Expression expression) {
    int count = call.arguments().size() - 1;
    List<ScanTerm> arguments = new ArrayList<>(call.arguments().subList(0, count));
    List<DataType> types = new ArrayList<>();
    List<Expression> children = new ArrayList<>();
    for (Expression child : Scala.list(expression.children())) {
      children.add(
          children.size() < count ? reference(child, types) : bindInputs(child, arguments, types));
    }
    arguments.add(call.argument(count));
    return call.withArguments(arguments)
        .withOriginal(new SparkFunction(expression.withNewChildren(Scala.seq(children)), types));
  }

  private Expression bindInputs(Expression part, List<ScanTerm> arguments, List<DataType> types) {
    if (terms.isInput(part)) {
      arguments.add(terms.term(part));
      return reference(part, types);
    }
    List<Expression> children =
        Scala.list(part.children()).stream()
            .map(child -> bindInputs(child, arguments, types))
            .toList();
    return part.withNewChildren(Scala.seq(children));
  }

  private static Expression reference(Expression argument, List<DataType> types) {
    types.add(argument.dataType());
    return new BoundReference(types.size() - 1, argument.dataType(), argument.nullable());
  }

  private Optional<ScanTerm> call(Operator operator, Lambda lambda) {
    return Call.of(operator, List.of(list, lambda));
  }

  private Lambda ofElement() {
    return terms.lambda(function, List.of(element, ScalarType.INT));
  }

  private Lambda ofPair() {
    return terms.lambda(
        function, ((FieldType.Struct) element).fields().stream().map(Field::type).toList());
  }

  /** The lambda with a new body, which is made of the old one and the parameters. */
  private static Lambda wrap(
      Lambda lambda, BiFunction<ScanTerm, List<TermVariable>, ScanTerm> body) {
    return new Lambda(lambda.parameters(), body.apply(lambda.body(), lambda.parameters()));
  }

  private static ScanTerm pair(ScanTerm key, ScanTerm value) {
    return Call.struct(Constant.TRUE, List.of(key, value));
  }
}
