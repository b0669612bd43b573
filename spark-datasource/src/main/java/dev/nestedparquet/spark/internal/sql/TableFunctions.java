package dev.nestedparquet.spark.internal.sql;

import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import scala.Function1;
import scala.Tuple3;
import scala.collection.Seq;

/** Adds a table function to SQL. */
public final class TableFunctions {
  private TableFunctions() {}

  /** Takes the class that {@code DESCRIBE FUNCTION} names, and what makes a plan of arguments. */
  @SuppressWarnings({"rawtypes", "unchecked"}) // Which Seq Spark asks for depends on its Scala.
  public static void register(
      SparkSessionExtensions extensions,
      String name,
      Class<?> owner,
      Function<List<Expression>, LogicalPlan> build) {
    Function1<Seq<Expression>, LogicalPlan> builder =
        arguments -> build.apply(Scala.list(arguments));
    extensions.injectTableFunction(
        new Tuple3(
            new FunctionIdentifier(name), new ExpressionInfo(owner.getName(), name), builder));
  }
}
