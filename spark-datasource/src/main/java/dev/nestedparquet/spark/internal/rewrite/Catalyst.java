package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.NamedLambdaVariable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import scala.Option;
import scala.Tuple2;

/** Builds and takes apart Catalyst's expressions. */
final class Catalyst {
  static final Literal TRUE = new Literal(true, DataTypes.BooleanType);
  static final Literal FALSE = new Literal(false, DataTypes.BooleanType);

  private Catalyst() {}

  static AttributeReference attribute(String name, DataType type, boolean nullable) {
    return new AttributeReference(
        name, type, nullable, Metadata.empty(), NamedExpression.newExprId(), Scala.seq(List.of()));
  }

  /** The value in the place of an attribute: with its id, name and metadata, and no more nulls. */
  static Alias as(Expression value, Attribute attribute) {
    // A struct that is built anew lacks the metadata of its fields.
    DataType type = attribute.dataType();
    Expression typed =
        !value.dataType().equals(type) && Cast.canCast(value.dataType(), type)
            ? new Cast(value, type, Option.empty())
            : value;
    return new Alias(
        typed.nullable() && !attribute.nullable() ? new KnownNotNull(typed) : typed,
        attribute.name(),
        attribute.exprId(),
        attribute.qualifier(),
        Option.apply(attribute.metadata()),
        Scala.seq(List.of()));
  }

  static Literal nullOf(DataType type) {
    return new Literal(null, type);
  }

  static boolean isNullLiteral(Expression expression) {
    return expression instanceof Literal literal && literal.value() == null;
  }

  /** The value where the condition is true, and null elsewhere. */
  static Expression onlyIf(Expression condition, Expression value) {
    return new If(condition, value, nullOf(value.dataType()));
  }

  /** Like {@code If}, which Spark does not offer to a scan. */
  static Expression choose(Expression condition, Expression value, Expression otherwise) {
    return condition.equals(TRUE)
        ? value
        : new CaseWhen(
            Scala.seq(List.of(new Tuple2<>(condition, value))),
            isNullLiteral(otherwise) ? Option.empty() : Option.apply(otherwise));
  }

  static Expression and(List<Expression> conditions) {
    return conditions.stream().filter(one -> !one.equals(TRUE)).reduce(And::new).orElse(TRUE);
  }

  static List<Expression> conjuncts(Expression condition) {
    List<Expression> conjuncts = new ArrayList<>();
    Deque<Expression> pending = new ArrayDeque<>(List.of(condition));
    while (!pending.isEmpty()) {
      Expression next = pending.pop();
      if (next instanceof And and) {
        pending.push(and.right());
        pending.push(and.left());
      } else {
        conjuncts.add(next);
      }
    }
    return conjuncts;
  }

  /** Replaces the attributes and lambda variables that have a value. */
  static Expression substitute(Expression expression, Map<ExprId, Expression> values) {
    if (expression instanceof Attribute || expression instanceof NamedLambdaVariable) {
      return values.getOrDefault(((NamedExpression) expression).exprId(), expression);
    }
    return expression.mapChildren(child -> substitute(child, values));
  }

  static boolean uses(LogicalPlan operator, Predicate<Expression> test) {
    return Scala.list(operator.expressions()).stream().anyMatch(top -> top.exists(test::test));
  }

  /** Whether a type is a list or a map, or has one in it. */
  static boolean holdsList(DataType type) {
    return type instanceof ArrayType
        || type instanceof MapType
        || (type instanceof StructType struct
            && Arrays.stream(struct.fields()).anyMatch(field -> holdsList(field.dataType())));
  }

  static boolean isNested(DataType type) {
    return type instanceof StructType || holdsList(type);
  }
}
