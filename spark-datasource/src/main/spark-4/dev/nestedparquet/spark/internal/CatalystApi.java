package dev.nestedparquet.spark.internal;

import java.util.Collection;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.RaiseError;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.TryMod;
import org.apache.spark.sql.catalyst.expressions.objects.StaticInvoke;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.util.UnsafeRowUtils;
import org.apache.spark.sql.execution.aggregate.ScalaAggregator$;
import org.apache.spark.sql.expressions.UserDefinedAggregator;
import org.apache.spark.sql.types.DataType;
import scala.Option;

/** The calls of Catalyst that differ between Spark 3.5 and 4, for 4. */
public final class CatalystApi {
  private CatalystApi() {}

  public static LogicalPlan local(List<Attribute> output, List<InternalRow> rows) {
    return new LocalRelation(Scala.seq(output), Scala.seq(rows), false, Option.empty());
  }

  /** A sort of all rows, across partitions. */
  public static LogicalPlan sort(List<SortOrder> order, LogicalPlan rows) {
    return new Sort(Scala.seq(order), true, rows, Option.empty());
  }

  public static LogicalPlan aggregate(
      Collection<? extends Expression> keys, List<NamedExpression> output, LogicalPlan rows) {
    return new Aggregate(Scala.seq(keys), Scala.seq(output), rows, Option.empty());
  }

  public static LogicalPlan window(
      NamedExpression value, List<Expression> partition, List<SortOrder> order, LogicalPlan rows) {
    return new Window(
        Scala.seq(List.of(value)), Scala.seq(partition), Scala.seq(order), rows, Option.empty());
  }

  /** Raises an error, in the place of a value of this type. */
  public static Expression failure(Expression message, DataType type) {
    RaiseError untyped = new RaiseError(message);
    return new RaiseError(untyped.errorClass(), untyped.errorParms(), type);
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
        /* isDeterministic= */ true,
        Option.empty());
  }

  /** The remainder of two numbers, or null if the divisor is zero. */
  public static Expression remainderOrNull(Expression dividend, Expression divisor) {
    return new TryMod(dividend, divisor).replacement();
  }

  public static Expression aggregator(
      UserDefinedAggregator<Row, Row, Row> function, Expression value) {
    return ScalaAggregator$.MODULE$
        .apply(function, Scala.seq(List.of(value)))
        .toAggregateExpression();
  }

  /** Whether an expression is null wherever one of its children is. */
  public static boolean isNullIntolerant(Expression expression) {
    return expression.nullIntolerant();
  }

  /** Whether a type holds a string whose collation makes different bytes equal. */
  public static boolean hasCollation(DataType type) {
    return !UnsafeRowUtils.isBinaryStable(type);
  }
}
