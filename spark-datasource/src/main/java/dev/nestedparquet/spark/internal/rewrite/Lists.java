package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.spark.internal.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.catalyst.expressions.ArrayFilter;
import org.apache.spark.sql.catalyst.expressions.ArrayTransform;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetArrayStructFields;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.KnownNotContainsNull;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.MapKeys;
import org.apache.spark.sql.catalyst.expressions.MapValues;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** Sees through the expressions that filter or map a list of the files, element by element. */
final class Lists {
  private final Places places;
  private final ScanFields fields;

  Lists(Places places, ScanFields fields) {
    this.places = places;
    this.fields = fields;
  }

  /** The list or map of the files that this one is made from; null if there is none. */
  @Nullable Place source(Expression list) {
    Expression resolved = places.resolve(list);
    Expression input = input(resolved);
    return input == null ? places.of(resolved) : source(input);
  }

  /** Whether this has an element for each of its source's. */
  boolean keepsEveryElement(Expression list) {
    Expression resolved = places.resolve(list);
    Expression input = input(resolved);
    return input == null
        || (!(resolved instanceof ArrayFilter || resolved instanceof If)
            && keepsEveryElement(input));
  }

  /** The elements of a list that has a {@link #source}, given a use of that source. */
  Elements elements(Expression list, Occurrence use) {
    Expression resolved = places.resolve(list);
    Expression input = input(resolved);
    if (input == null) {
      List<Place> contents = Objects.requireNonNull(places.of(resolved)).contents(use);
      return new Elements(use, contents.stream().map(places::standIn).toList(), List.of(), true);
    }
    Elements inner = elements(input, use);
    if (resolved instanceof GetArrayStructFields access) {
      return inner.withValue(Places.field(inner.value(), access.ordinal()));
    } else if (resolved instanceof ArrayTransform transform) {
      return inner.withValue(apply(transform.function(), inner));
    } else if (resolved instanceof ArrayFilter filter) {
      return inner.filter(apply(filter.function(), inner));
    } else if (resolved instanceof MapKeys) {
      return inner.withValue(inner.values().get(0));
    } else if (resolved instanceof MapValues) {
      return inner.withValue(inner.values().get(1));
    } else if (resolved instanceof Cast cast) {
      return inner.withValue(
          new Cast(inner.value(), elementType(cast), cast.timeZoneId(), cast.evalMode()));
    } else if (resolved instanceof If choice) {
      return inner.onlyIf(
          Catalyst.isNullLiteral(choice.falseValue())
              ? choice.predicate()
              : new If(choice.predicate(), Catalyst.FALSE, Catalyst.TRUE));
    }
    return inner;
  }

  /** A lambda's body, for the element and, if it takes one, its index. */
  Expression apply(Expression function, Elements elements) {
    if (!(function instanceof LambdaFunction lambda)) {
      throw new Declined(function.sql() + " is not a lambda function");
    }
    List<NamedExpression> parameters = Scala.list(lambda.arguments());
    Map<ExprId, Expression> arguments = new HashMap<>();
    arguments.put(parameters.get(0).exprId(), elements.value());
    if (parameters.size() > 1) {
      arguments.put(parameters.get(1).exprId(), elements.position(fields));
    }
    return Catalyst.substitute(lambda.function(), arguments);
  }

  /**
   * The list that this one filters or maps; null if it is no such expression. Apart from an {@code
   * If}, each is null exactly where its input is.
   */
  static @Nullable Expression input(Expression list) {
    if (list instanceof GetArrayStructFields
        || list instanceof ArrayTransform
        || list instanceof ArrayFilter
        || list instanceof MapKeys
        || list instanceof MapValues
        || list instanceof KnownNotContainsNull
        || (list instanceof Cast cast && widensElements(cast))) {
      return list.children().head();
    }
    if (list instanceof If choice && Catalyst.isNullLiteral(choice.falseValue())) {
      return choice.trueValue();
    }
    return list instanceof If choice && Catalyst.isNullLiteral(choice.trueValue())
        ? choice.falseValue()
        : null;
  }

  private static boolean widensElements(Cast cast) {
    return cast.child().dataType() instanceof ArrayType from
        && cast.dataType() instanceof ArrayType to
        && Cast.canUpCast(from.elementType(), to.elementType());
  }

  private static DataType elementType(Expression list) {
    return ((ArrayType) list.dataType()).elementType();
  }
}
