package dev.nestedparquet.bridge.internal.catalyst;

import java.util.List;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Option;

/** Spells out the Scala collections and default arguments of Catalyst's constructors. */
public final class CatalystNodes {
  private CatalystNodes() {}

  /** An ANSI cast in UTC, unless the value has the type already. */
  static Expression cast(Expression value, DataType type) {
    return value.dataType().equals(type)
        ? value
        : new Cast(value, type, Option.apply("UTC"), EvalMode.ANSI());
  }

  static Literal integer(long value) {
    return new Literal(value, DataTypes.LongType);
  }

  public static Literal smallInteger(int value) {
    return new Literal(value, DataTypes.IntegerType);
  }

  static Literal text(String value) {
    return new Literal(UTF8String.fromString(value), DataTypes.StringType);
  }

  static Option<Expression> all(List<Expression> conditions) {
    return Option.apply(conditions.stream().reduce(And::new).orElse(null));
  }
}
