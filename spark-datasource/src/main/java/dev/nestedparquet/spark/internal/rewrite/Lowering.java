package dev.nestedparquet.spark.internal.rewrite;

import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;

/**
 * Turns expressions on places into expressions on the scan's columns: values, tests for null, and
 * counts of elements. It must know every join of the scan before it starts.
 */
final class Lowering {
  private final Places places;
  private final Lists lists;
  private final Occurrences occurrences;
  private final ScanFields fields;
  private final ListFunctions functions;

  Lowering(Places places, Lists lists, Occurrences occurrences, ScanFields fields, Steps steps) {
    this.places = places;
    this.lists = lists;
    this.occurrences = occurrences;
    this.fields = fields;
    this.functions = new ListFunctions(this, lists, occurrences, fields, steps);
  }

  /**
   * An expression with the same value.
   *
   * @throws Declined if it needs a list whole, or a type that the scan lacks
   */
  Expression value(Expression expression) {
    Expression resolved = places.resolve(expression);
    Place place = places.of(resolved);
    if (place != null) {
      return fields.add(place.read(name(place)), place.type(), place.nullable());
    } else if (resolved instanceof IsNotNull test && isNested(test.child())) {
      return isPresent(test.child());
    } else if (resolved instanceof IsNull test && isNested(test.child())) {
      return new Not(isPresent(test.child()));
    } else if (functions.handles(resolved)) {
      return functions.value(resolved);
    } else if (resolved instanceof If choice) {
      return Catalyst.choose(
          condition(choice.predicate()), value(choice.trueValue()), value(choice.falseValue()));
    }
    return resolved.mapChildren(this::value);
  }

  /** An expression that is true in the same rows. Not telling null from false saves a count. */
  Expression condition(Expression expression) {
    if (expression instanceof And || expression instanceof Or) {
      return expression.mapChildren(this::condition);
    } else if (functions.handles(expression)) {
      return functions.isTrue(expression);
    } else if (expression instanceof Not not) {
      return isFalse(not.child());
    }
    return Catalyst.isNullLiteral(expression) ? Catalyst.FALSE : value(expression);
  }

  private Expression isFalse(Expression expression) {
    if (expression instanceof And and) {
      return new Or(isFalse(and.left()), isFalse(and.right()));
    } else if (expression instanceof Or or) {
      return new And(isFalse(or.left()), isFalse(or.right()));
    } else if (expression instanceof Not not) {
      return condition(not.child());
    } else if (functions.handles(expression)) {
      return functions.isFalse(expression);
    }
    return Catalyst.isNullLiteral(expression) ? Catalyst.FALSE : new Not(value(expression));
  }

  /** Whether a struct, list or map is not null. */
  Expression isPresent(Expression nested) {
    Expression resolved = places.resolve(nested);
    Place place = places.of(resolved);
    if (place != null) {
      return occurrences.provesElements(place) ? Catalyst.TRUE : fields.required(place.presence());
    } else if (resolved instanceof If choice) {
      return Catalyst.choose(
          condition(choice.predicate()),
          isPresent(choice.trueValue()),
          isPresent(choice.falseValue()));
    } else if (resolved instanceof CreateNamedStruct) {
      return Catalyst.TRUE;
    } else if (Catalyst.isNullLiteral(resolved)) {
      return Catalyst.FALSE;
    }
    Expression input = Lists.input(resolved);
    return input != null && lists.source(input) != null
        ? isPresent(input)
        : new IsNotNull(value(resolved));
  }

  private boolean isNested(Expression expression) {
    return Catalyst.isNested(expression.dataType()) && places.readsNested(expression);
  }

  private static String name(Place place) {
    return String.join(".", place.path().names());
  }
}
