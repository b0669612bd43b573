package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.spark.internal.CatalystApi;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.RuntimeReplaceable;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Option;

/** Spells out the Scala collections and default arguments of Catalyst's constructors. */
public final class CatalystNodes {
  static final Option<String> UTC = Option.apply("UTC");

  private CatalystNodes() {}

  /** An ANSI cast in UTC, unless the value has the type already. */
  static Expression cast(Expression value, DataType type) {
    return value.dataType().equals(type) ? value : new Cast(value, type, UTC, EvalMode.ANSI());
  }

  /** Calls a routine, on values as Spark holds them. A null argument gives null instead. */
  static Expression invoke(Class<?> owner, String method, DataType type, Expression... arguments) {
    return deferFailure(CatalystApi.invoke(owner, method, type, List.of(arguments)));
  }

  /**
   * Computes a constant now, and turns its error into one that is raised at run time. Spark would
   * raise it while planning, even if no row ever reaches the constant.
   */
  static Expression deferFailure(Expression value) {
    if (!value.foldable() || value.exists(part -> part instanceof RuntimeReplaceable)) {
      return value;
    }
    try {
      return new Literal(value.eval(null), value.dataType());
    } catch (Exception e) {
      // A function of the session may throw anything, and Scala's code also checked exceptions.
      return CatalystApi.failure(text(String.valueOf(e.getMessage())), value.dataType());
    }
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
