package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ExternalCall;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.DivModLike;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.InputFileName;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Pmod;
import org.apache.spark.sql.catalyst.expressions.RoundBase;
import org.apache.spark.sql.catalyst.expressions.TryEval;
import org.apache.spark.sql.types.DataType;

/**
 * Makes a call of Spark's own code for an expression without a kernel. Its parts become arguments,
 * which the scan computes first, only where that can raise no error that Spark would not: if they
 * cannot fail, or if Spark evaluates them for every row too.
 */
final class SparkCalls {
  private final TermTranslator terms;
  private final List<ScanTerm> arguments = new ArrayList<>();
  private final List<DataType> types = new ArrayList<>();

  private SparkCalls(TermTranslator terms) {
    this.terms = terms;
  }

  static ScanTerm of(Expression expression, TermTranslator terms) {
    Optional<Expression> json = JsonText.argumentOf(expression).filter(terms::canTranslate);
    if (json.isPresent()) {
      return new ExternalCall(
          new JsonText(json.get().dataType()),
          List.of(terms.term(json.get())),
          ScalarType.STRING,
          true);
    }
    SparkCalls call = new SparkCalls(terms);
    Expression bound = call.bindChildren(expression, true);
    SparkFunction function = new SparkFunction(bound, call.types);
    return new ExternalCall(
        terms.isInterpreted() ? function.failingAsInterpreted() : function,
        call.arguments,
        SparkTypes.stored(expression.dataType()).orElseThrow(),
        expression.nullable());
  }

  private Expression bindChildren(Expression parent, boolean alwaysEvaluated) {
    List<Expression> children = new ArrayList<>();
    for (Expression child : Scala.list(parent.children())) {
      children.add(
          bind(child, alwaysEvaluated && children.isEmpty() && startsWithFirstChild(parent)));
    }
    return parent.withNewChildren(Scala.seq(children));
  }

  private Expression bind(Expression part, boolean alwaysEvaluated) {
    if (part instanceof InputFileName) {
      // As an argument, it keeps a result from being used again for the rows of another file.
      return argument(terms.term(part), part);
    } else if (part.deterministic() && !part.exists(terms::isInput)) {
      return part;
    }
    if (terms.isInput(part) || (!(part instanceof LambdaFunction) && terms.canTranslate(part))) {
      ScanTerm term = terms.term(part);
      if (!term.canFail() || (alwaysEvaluated && usesList(term)) || terms.isShared(part)) {
        return argument(term, part);
      }
    }
    return bindChildren(part, alwaysEvaluated);
  }

  private Expression argument(ScanTerm term, Expression part) {
    int index = arguments.indexOf(term);
    if (index < 0 || !types.get(index).equals(part.dataType())) {
      index = arguments.size();
      arguments.add(term);
      types.add(part.dataType());
    }
    return new BoundReference(index, part.dataType(), part.nullable());
  }

  /**
   * Whether evaluating an expression always evaluates its first child, and lets its errors through.
   */
  private static boolean startsWithFirstChild(Expression parent) {
    boolean catches =
        parent instanceof TryEval || (parent instanceof Cast cast && cast.isTryCast());
    boolean startsWithSecond =
        parent instanceof DivModLike
            || parent instanceof Pmod
            || (parent instanceof RoundBase round
                && !(round.right() instanceof Literal scale && scale.value() != null));
    return CatalystApi.isNullIntolerant(parent) && !catches && !startsWithSecond;
  }

  /**
   * Spark's code would need a copy of the list, and only interprets lambdas; so a kernel on a list
   * is worth its own vector.
   */
  private static boolean usesList(ScanTerm term) {
    return (term instanceof Call
            && term.arguments().stream()
                .anyMatch(argument -> argument.fieldType() instanceof FieldType.Repeated))
        || term.arguments().stream().anyMatch(SparkCalls::usesList);
  }
}
