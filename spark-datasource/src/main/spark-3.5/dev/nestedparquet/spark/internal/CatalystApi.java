package dev.nestedparquet.spark.internal;

import java.util.Collection;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.RaiseError;
import org.apache.spark.sql.catalyst.expressions.Remainder;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.objects.StaticInvoke;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.expressions.UserDefinedAggregator;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.util.Utils;

/** The calls of Catalyst that differ between Spark 3.5 and 4, for 3.5. */
public final class CatalystApi {
  /** Java cannot name this trait, which is a member of a package object. */
  private static final Class<?> NULL_INTOLERANT =
      Utils.classForName(
          "org.apache.spark.sql.catalyst.expressions.package$NullIntolerant",
          /* initialize= */ false,
          /* noSparkClassLoader= */ false);

  private CatalystApi() {}

  public static LogicalPlan local(List<Attribute> output, List<InternalRow> rows) {
    return new LocalRelation(Scala.seq(output), Scala.seq(rows), false);
  }

  /** A sort of all rows, across partitions. */
  public static LogicalPlan sort(List<SortOrder> order, LogicalPlan rows) {
    return new Sort(Scala.seq(order), true, rows);
  }

  public static LogicalPlan aggregate(
      Collection<? extends Expression> keys, List<NamedExpression> output, LogicalPlan rows) {
    return new Aggregate(Scala.seq(keys), Scala.seq(output), rows);
  }

  public static LogicalPlan window(
      NamedExpression value, List<Expression> partition, List<SortOrder> order, LogicalPlan rows) {
    return new Window(Scala.seq(List.of(value)), Scala.seq(partition), Scala.seq(order), rows);
  }

  /** Raises an error, in the place of a value of this type. */
  public static Expression failure(Expression message, DataType type) {
    return new RaiseError(message, type);
  }

  /** Calls a public static method that is deterministic. A null argument gives null instead. */
  public static Expression invoke(
      Class<?> owner, String method, DataType type, List<Expression> arguments) {
    return new StaticInvoke(
        owner,
        type,
        method,
        Scala.seq(arguments),
        Scala.seq(List.of()),
        /* propagateNull= */ true,
        /* returnNullable= */ true,
        /* isDeterministic= */ true);
  }

  /** The remainder of two numbers, or null if the divisor is zero. */
  public static Expression remainderOrNull(Expression dividend, Expression divisor) {
    return new Remainder(dividend, divisor, EvalMode.LEGACY());
  }

  public static Expression aggregator(
      UserDefinedAggregator<Row, Row, Row> function, Expression value) {
    return function.scalaAggregator(Scala.seq(List.of(value))).toAggregateExpression();
  }

  /** Whether an expression is null wherever one of its children is. */
  public static boolean isNullIntolerant(Expression expression) {
    return NULL_INTOLERANT.isInstance(expression);
  }

  /** Whether a type holds a string whose collation makes different bytes equal. */
  public static boolean hasCollation(DataType type) {
    return false;
  }
}
