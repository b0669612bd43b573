package dev.nestedparquet.spark.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.ApplyFunctionExpression;
import org.apache.spark.sql.catalyst.expressions.ArraySort;
import org.apache.spark.sql.catalyst.expressions.ArraySort$;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.InputFileName;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.KnownNotNull;
import org.apache.spark.sql.catalyst.expressions.LambdaFunction;
import org.apache.spark.sql.catalyst.expressions.LeafExpression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** Builds and takes apart Catalyst's expressions. */
public final class Catalyst {
  public static final Literal TRUE = new Literal(true, DataTypes.BooleanType);
  public static final Literal FALSE = new Literal(false, DataTypes.BooleanType);

  private Catalyst() {}

  public static AttributeReference attribute(String name, DataType type, boolean nullable) {
    return new AttributeReference(
        name, type, nullable, Metadata.empty(), NamedExpression.newExprId(), Scala.seq(List.of()));
  }

  public static Alias alias(Expression value, String name) {
    return new Alias(
        value,
        name,
        NamedExpression.newExprId(),
        Scala.seq(List.of()),
        Option.empty(),
        Scala.seq(List.of()));
  }

  /** The value in the place of an attribute: with its id, name and metadata, and no more nulls. */
  public static Alias as(Expression value, Attribute attribute) {
    return new Alias(
        value.nullable() && !attribute.nullable() ? new KnownNotNull(value) : value,
        attribute.name(),
        attribute.exprId(),
        attribute.qualifier(),
        Option.apply(attribute.metadata()),
        Scala.seq(List.of()));
  }

  public static Expression cast(Expression value, DataType type) {
    return value.dataType().equals(type) ? value : new Cast(value, type, Option.empty());
  }

  public static Expression field(Expression struct, int index) {
    return new GetStructField(struct, index, Option.empty());
  }

  /** The value where the condition is true, and null elsewhere. */
  public static Expression onlyIf(Expression condition, Expression value) {
    return new If(condition, value, new Literal(null, value.dataType()));
  }

  public static Expression and(List<Expression> conditions) {
    return conditions.stream().filter(one -> !one.equals(TRUE)).reduce(And::new).orElse(TRUE);
  }

  public static List<Expression> conjuncts(Expression condition) {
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

  /** Replaces the attributes that have a value. */
  public static Expression substitute(Expression expression, Map<ExprId, Expression> values) {
    return expression instanceof Attribute attribute
        ? values.getOrDefault(attribute.exprId(), expression)
        : expression.mapChildren(child -> substitute(child, values));
  }

  /**
   * Whether Spark generates no code for some part, as for a lambda, and so runs its operator on its
   * own.
   */
  public static boolean isInterpreted(Expression expression) {
    return expression.exists(
        part -> part instanceof CodegenFallback && !(part instanceof LeafExpression));
  }

  public static boolean callsUserFunction(Expression expression) {
    return expression.exists(
        part -> part instanceof UserDefinedExpression || part instanceof ApplyFunctionExpression);
  }

  /** Whether a type is a list or a map, or has one in it. */
  public static boolean holdsList(DataType type) {
    DataType stored = SparkTypes.underlying(type);
    return stored instanceof ArrayType
        || stored instanceof MapType
        || SparkTypes.parts(stored).stream().anyMatch(Catalyst::holdsList);
  }

  public static boolean isNested(DataType type) {
    return type instanceof StructType || type instanceof ArrayType || type instanceof MapType;
  }

  /**
   * Whether {@code array_sort} has its usual comparator, or what is left of that if no element is
   * null.
   */
  public static boolean hasDefaultOrder(ArraySort sort) {
    LambdaFunction comparator = (LambdaFunction) sort.function();
    Expression left = (Expression) comparator.arguments().apply(0);
    Expression right = (Expression) comparator.arguments().apply(1);
    Expression order = ArraySort$.MODULE$.comparator(left, right);
    while (!left.nullable()
        && order instanceof If test
        && test.predicate().exists(IsNull.class::isInstance)) {
      order = test.falseValue();
    }
    return order.equals(comparator.function());
  }

  /**
   * The expression with a constant for {@code input_file_name()}. Spark takes that for
   * nondeterministic, but it is the same for all rows of a batch, and however the rows are dealt
   * out to tasks.
   */
  public static Expression withoutFileName(Expression expression) {
    if (expression.deterministic()) {
      return expression;
    }
    return expression instanceof InputFileName
        ? Literal.create("", expression.dataType())
        : expression.mapChildren(Catalyst::withoutFileName);
  }
}
