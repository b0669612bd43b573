package dev.nestedparquet.spark.internal.translate;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.ArrayAggregate;
import org.apache.spark.sql.catalyst.expressions.ArrayExists;
import org.apache.spark.sql.catalyst.expressions.ArrayFilter;
import org.apache.spark.sql.catalyst.expressions.ArrayForAll;
import org.apache.spark.sql.catalyst.expressions.ArrayTransform;
import org.apache.spark.sql.catalyst.expressions.ArraysZip;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.ElementAt;
import org.apache.spark.sql.catalyst.expressions.ExplodeBase;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Flatten;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.GetArrayItem;
import org.apache.spark.sql.catalyst.expressions.GetArrayStructFields;
import org.apache.spark.sql.catalyst.expressions.GetMapValue;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Inline;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.MapEntries;
import org.apache.spark.sql.catalyst.expressions.MapFilter;
import org.apache.spark.sql.catalyst.expressions.MapFromArrays;
import org.apache.spark.sql.catalyst.expressions.MapFromEntries;
import org.apache.spark.sql.catalyst.expressions.MapKeys;
import org.apache.spark.sql.catalyst.expressions.MapValues;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NamedLambdaVariable;
import org.apache.spark.sql.catalyst.expressions.Reverse;
import org.apache.spark.sql.catalyst.expressions.Size;
import org.apache.spark.sql.catalyst.expressions.Slice;
import org.apache.spark.sql.catalyst.expressions.TransformKeys;
import org.apache.spark.sql.catalyst.expressions.TransformValues;
import org.apache.spark.sql.catalyst.expressions.Unevaluable;
import org.apache.spark.sql.catalyst.expressions.ZipWith;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.MapType;

/**
 * Finds out which leaves of their inputs some expressions look at. Every part of an expression is
 * evaluated, whether or not its result is looked at, so every part gets the inputs that it needs.
 */
public final class Demands {
  private final Map<ExprId, Demand> inputs = new HashMap<>();

  /** What has been asked of an attribute, or of a lambda's variable. */
  public Demand on(ExprId input) {
    return inputs.getOrDefault(input, Demand.SHAPE);
  }

  public void add(ExprId input, Demand demand) {
    inputs.merge(input, demand, Demand::and);
  }

  /** Notes that an expression is evaluated, and how much of its result is looked at. */
  public void add(Expression expression, Demand wanted) {
    // Some parts of an operator, such as the frame of a window, have no type.
    boolean typed = expression instanceof Attribute || !(expression instanceof Unevaluable);
    Demand demand = typed && Catalyst.isNested(expression.dataType()) ? wanted : Demand.WHOLE;
    List<Expression> children = Scala.list(expression.children());
    if (expression instanceof Attribute || expression instanceof NamedLambdaVariable) {
      add(((NamedExpression) expression).exprId(), demand);
    } else if (expression instanceof IsNull
        || expression instanceof IsNotNull
        || expression instanceof Size
        || expression instanceof Count) {
      children.forEach(child -> add(child, Demand.SHAPE));
    } else if (expression instanceof GetStructField access) {
      add(access.child(), demand.inField(access.ordinal()));
    } else if (expression instanceof GetArrayStructFields access) {
      add(access.child(), demand.inField(access.ordinal()));
    } else if (expression instanceof MapKeys || expression instanceof MapValues) {
      add(children.get(0), demand.inField(expression instanceof MapKeys ? 0 : 1));
    } else if (expression instanceof GetArrayItem
        || expression instanceof ElementAt
        || expression instanceof GetMapValue) {
      add(
          children.get(0),
          children.get(0).dataType() instanceof MapType ? withKeys(demand.inField(1)) : demand);
      add(children.get(1), Demand.WHOLE);
    } else if (expression instanceof CreateNamedStruct struct) {
      addFields(Scala.list(struct.valExprs()), demand);
    } else if (expression instanceof ArraysZip) {
      addFields(children, demand);
    } else if (expression instanceof MapFromEntries map) {
      add(map.child(), withKeys(demand));
    } else if (expression instanceof MapFromArrays) {
      addFields(children, withKeys(demand));
    } else if (passesOn(expression)) {
      children.forEach(child -> add(child, demand));
    } else if (!addLambda(expression, demand)) {
      children.forEach(child -> add(child, Demand.WHOLE));
    }
  }

  /** Notes a generator, given what has been asked of the attributes that it makes. */
  public void add(Generator generator, List<Attribute> output) {
    Expression call = (Expression) generator;
    if (!(generator instanceof ExplodeBase || generator instanceof Inline)) {
      Scala.list(call.children()).forEach(child -> add(child, Demand.WHOLE));
      return;
    }
    Expression list = call.children().head();
    List<Attribute> parts =
        generator instanceof ExplodeBase explode && explode.position()
            ? output.subList(1, output.size())
            : output;
    Demand element =
        generator instanceof ExplodeBase && list.dataType() instanceof ArrayType
            ? of(parts.get(0))
            : Demand.SHAPE;
    for (int i = 0;
        (generator instanceof Inline || list.dataType() instanceof MapType) && i < parts.size();
        i++) {
      element =
          inputs.containsKey(parts.get(i).exprId())
              ? element.and(of(parts.get(i)).inField(i))
              : element;
    }
    add(list, element);
  }

  private Demand of(Attribute attribute) {
    return on(attribute.exprId());
  }

  /** Whether the result is made of its arguments or their elements, which it does not look into. */
  private static boolean passesOn(Expression expression) {
    return expression instanceof Alias
        || expression instanceof KnownNotNull
        || expression instanceof If
        || expression instanceof CaseWhen
        || expression instanceof Coalesce
        || expression instanceof Flatten
        || expression instanceof Slice
        || expression instanceof Reverse
        || expression instanceof Concat
        || expression instanceof CreateArray
        || expression instanceof MapEntries;
  }

  private void addFields(List<Expression> fields, Demand struct) {
    for (int i = 0; i < fields.size(); i++) {

      add(fields.get(i), struct.field(i));
    }
  }

  private boolean addLambda(Expression expression, Demand demand) {
    if (expression instanceof ArrayTransform transform) {
      add(transform.argument(), parameter(transform.function(), demand, 0));
    } else if (expression instanceof ArrayFilter filter) {
      add(filter.argument(), parameter(filter.function(), Demand.WHOLE, 0).and(demand));
    } else if (expression instanceof ArrayExists || expression instanceof ArrayForAll) {
      add(expression.children().head(), parameter(expression.children().last(), Demand.WHOLE, 0));
    } else if (expression instanceof ArrayAggregate fold) {
      add(fold.zero(), Demand.WHOLE);
      parameter(fold.finish(), demand, 0);
      add(fold.argument(), parameter(fold.merge(), Demand.WHOLE, 1));
    } else if (expression instanceof ZipWith zip) {
      Demand pair = pair(zip.function(), demand);
      addFields(List.of(zip.left(), zip.right()), pair);
    } else if (expression instanceof MapFilter filter) {
      add(filter.argument(), pair(filter.function(), Demand.WHOLE).and(demand));
    } else if (expression instanceof TransformValues transform) {
      add(transform.argument(), withKeys(pair(transform.function(), demand.field(1))));
    } else if (expression instanceof TransformKeys transform) {
      add(transform.argument(), pair(transform.function(), Demand.WHOLE).and(demand));
    } else {
      return false;
    }
    return true;
  }

  /** A map's keys are compared with each other, and are never null, so they are always read. */
  private static Demand withKeys(Demand map) {
    return map.and(Demand.WHOLE.inField(0));
  }

  /** Notes a lambda's body, and returns what that asks of the struct of its two parameters. */
  private Demand pair(Expression function, Demand result) {
    LambdaFunction lambda = (LambdaFunction) function;
    add(lambda.function(), result);
    Demand pair = Demand.SHAPE;
    for (int i = 0; i < 2; i++) {
      Demand parameter = inputs.get(lambda.arguments().apply(i).exprId());
      pair = parameter == null ? pair : pair.and(parameter.inField(i));
    }
    return pair;
  }

  /** Notes a lambda's body, and returns what that asks of one parameter. */
  private Demand parameter(Expression function, Demand result, int index) {
    LambdaFunction lambda = (LambdaFunction) function;
    add(lambda.function(), result);
    return on(lambda.arguments().apply(index).exprId());
  }
}
