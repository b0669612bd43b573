package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.function.Operator;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.ArrayContains;
import org.apache.spark.sql.catalyst.expressions.ArrayExists;
import org.apache.spark.sql.catalyst.expressions.ArrayForAll;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.SimpleHigherOrderFunction;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.types.DataTypes;

/**
 * {@code size}, {@code exists}, {@code forall} and {@code array_contains}, as counts of elements.
 * The last three are null where they are neither true nor false:
 *
 * <pre>
 *                   true                            false
 * exists(l, p)      some p is true                  l is there, and every p is false
 * forall(l, p)      l is there, every p is true     some p is false
 * contains(l, v)    some element = v                l and v are there, and every element &lt;&gt; v
 * </pre>
 */
final class ListFunctions {
  private static final Literal ZERO = new Literal(0L, DataTypes.LongType);

  private final Lowering lowering;
  private final Lists lists;
  private final Occurrences occurrences;
  private final ScanFields fields;
  private final Steps steps;

  ListFunctions(
      Lowering lowering, Lists lists, Occurrences occurrences, ScanFields fields, Steps steps) {
    this.lowering = lowering;
    this.lists = lists;
    this.occurrences = occurrences;
    this.fields = fields;
    this.steps = steps;
  }

  static boolean isListFunction(Expression expression) {
    return expression instanceof Size
        || expression instanceof ArrayExists
        || expression instanceof ArrayForAll
        || expression instanceof ArrayContains;
  }

  /** Whether this is one of the functions, on a list of the files. */
  boolean handles(Expression expression) {
    return isListFunction(expression) && lists.source(list(expression)) != null;
  }

  Expression value(Expression function) {
    if (function instanceof Size size) {
      // Spark cannot hold a list whose size is not an int, so nothing is cut off.
      Call count =
          new Call(
              Operator.CAST, List.of(count(size.child(), all -> Catalyst.TRUE)), ScalarType.INT);
      return Catalyst.choose(
          lowering.isPresent(size.child()),
          fields.required(count),
          new Literal(size.legacySizeOfNull() ? -1 : null, DataTypes.IntegerType));
    }
    return Catalyst.choose(
        isTrue(function),
        Catalyst.TRUE,
        Catalyst.choose(isFalse(function), Catalyst.FALSE, Catalyst.nullOf(DataTypes.BooleanType)));
  }

  Expression isTrue(Expression function) {
    Function<Elements, Expression> test = elements -> test(function, elements);
    return function instanceof ArrayForAll
        ? every(list(function), test)
        : some(list(function), test);
  }

  Expression isFalse(Expression function) {
    Function<Elements, Expression> fails = elements -> new Not(test(function, elements));
    if (function instanceof ArrayForAll) {
      return some(list(function), fails);
    } else if (function instanceof ArrayContains contains && contains.right().nullable()) {
      return new And(lowering.value(new IsNotNull(contains.right())), every(list(function), fails));
    } else if (function instanceof ArrayExists exists && !exists.followThreeValuedLogic()) {
      return every(list(function), elements -> notTrue(test(function, elements)));
    }
    return every(list(function), fails);
  }

  private Expression test(Expression function, Elements elements) {
    return function instanceof ArrayContains contains
        ? new EqualTo(elements.value(), contains.right())
        : lists.apply(((SimpleHigherOrderFunction) function).function(), elements);
  }

  private Expression some(Expression list, Function<Elements, Expression> test) {
    return new GreaterThan(fields.required(count(list, test)), ZERO);
  }

  private Expression every(Expression list, Function<Elements, Expression> test) {
    ScanColumn others = count(list, elements -> notTrue(test.apply(elements)));
    return Catalyst.and(
        List.of(lowering.isPresent(list), new EqualTo(fields.required(others), ZERO)));
  }

  private ScanColumn count(Expression list, Function<Elements, Expression> test) {
    Place source = Objects.requireNonNull(lists.source(list));
    return occurrences.count(
        source.occurrence(),
        source.path(),
        use -> {
          Elements elements = lists.elements(list, use);
          Expression all = Catalyst.and(elements.filter(test.apply(elements)).conditions());
          Expression condition = steps.inline(lowering.condition(all));
          return new ScanColumn.Count(use, fields.condition(condition, use));
        });
  }

  private static Expression notTrue(Expression condition) {
    return new If(condition, Catalyst.FALSE, Catalyst.TRUE);
  }

  private static Expression list(Expression function) {
    return function.children().head();
  }
}
