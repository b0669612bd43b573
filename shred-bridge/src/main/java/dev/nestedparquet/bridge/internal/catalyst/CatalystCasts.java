package dev.nestedparquet.bridge.internal.catalyst;

import dev.nestedparquet.nrc.internal.core.Fallibility;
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
 * and "2024-01-05 or so" as dates, and turn NaN into a null decimal. And where a number does not
 * fit a decimal, their error advises a setting that has no effect on a program.
 */
final class CatalystCasts {
  private CatalystCasts() {}

  static Expression cast(Expression value, DataType type) {
    if (type instanceof DecimalType decimal && mayNotFit(value.dataType(), decimal)) {
      return CatalystNodes.invoke(
          NumberRoutines.class,
          value.dataType() instanceof DecimalType ? "narrowDecimal" : "intToDecimal",
          type,
          value,
          CatalystNodes.smallInteger(decimal.precision()),
          CatalystNodes.smallInteger(decimal.scale()));
    }
    return routine(value, type, /* strict= */ true)
        .orElseGet(() -> CatalystNodes.cast(value, type));
  }

  /** Null where the conversion fails. A failure of the value itself still fails the query. */
  static Expression tryCast(Expression value, DataType type) {
    return routine(value, type, /* strict= */ false)
        .orElseGet(() -> new Cast(value, type, CatalystNodes.UTC, EvalMode.TRY()));
  }

  /** Whether some int or decimal of the first type is too large for the second. */
  private static boolean mayNotFit(DataType from, DecimalType to) {
    return (from instanceof DecimalType || from.equals(DataTypes.LongType))
        && Fallibility.castMayFail(LanguageTypes.typeOf(from), LanguageTypes.typeOf(to));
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
