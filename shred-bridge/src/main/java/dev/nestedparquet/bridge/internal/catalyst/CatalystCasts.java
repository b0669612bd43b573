package dev.nestedparquet.bridge.internal.catalyst;

import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;

/**
 * Translates conversions. Spark's casts serve, except where they take too much: they read "2024"
 * and "2024-01-05 or so" as dates, and turn NaN into a null decimal.
 */
final class CatalystCasts {
  private CatalystCasts() {}

  static Expression cast(Expression value, DataType type) {
    return routine(value, type, /* strict= */ true)
        .orElseGet(() -> CatalystNodes.cast(value, type));
  }

  /** Null where the conversion fails. A failure of the value itself still fails the query. */
  static Expression tryCast(Expression value, DataType type) {
    return routine(value, type, /* strict= */ false)
        .orElseGet(() -> new Cast(value, type, CatalystNodes.UTC, EvalMode.TRY()));
  }

  private static Optional<Expression> routine(Expression value, DataType type, boolean strict) {
    boolean fromText = value.dataType().equals(DataTypes.StringType);
    Expression fails = new Literal(strict, DataTypes.BooleanType);
    if (type instanceof DecimalType decimal
        && (fromText || value.dataType().equals(DataTypes.DoubleType))) {
      return Optional.of(
          CatalystNodes.invoke(
              NumberRoutines.class,
              fromText ? "textToDecimal" : "realToDecimal",
              type,
              value,
              CatalystNodes.smallInteger(decimal.precision()),
              CatalystNodes.smallInteger(decimal.scale()),
              fails));
    } else if (fromText && List.of(DataTypes.DateType, DataTypes.TimestampType).contains(type)) {
      String method = type.equals(DataTypes.DateType) ? "date" : "timestamp";
      return Optional.of(CatalystNodes.invoke(TimeRoutines.class, method, type, value, fails));
    }
    return Optional.empty();
  }
}
