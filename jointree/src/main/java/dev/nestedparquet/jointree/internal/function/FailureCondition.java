package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.function.IntFunction;

/** When a function may fail. */
public enum FailureCondition {
  NEVER,
  /** In ANSI mode, if its result is an integer. */
  ON_INTEGER_OVERFLOW,
  /** In ANSI mode, if its type lacks room for some sum of its two decimals. */
  ON_SUM_OVERFLOW,
  /** Likewise for a product. */
  ON_PRODUCT_OVERFLOW,
  /** In ANSI mode, if its type lacks room for some value of its argument. */
  ON_NARROWING,
  IN_ANSI_MODE,
  /** In either mode. */
  ALWAYS;

  /** Takes the type of each argument by its index. */
  public boolean canFail(IntFunction<ScalarType> arguments, FieldType result, AnsiMode mode) {
    if (mode == AnsiMode.OFF) {
      return this == ALWAYS;
    }
    return switch (this) {
      case NEVER -> false;
      case ON_INTEGER_OVERFLOW -> ((ScalarType) result).isIntegral();
      case ON_SUM_OVERFLOW ->
          DecimalTypes.sumOverflows(arguments.apply(0), arguments.apply(1), (ScalarType) result);
      case ON_PRODUCT_OVERFLOW ->
          DecimalTypes.productOverflows(
              arguments.apply(0), arguments.apply(1), (ScalarType) result);
      case ON_NARROWING ->
          DecimalTypes.isDecimal(result)
              ? DecimalTypes.castOverflows(arguments.apply(0), (ScalarType) result)
              : Casts.overflows(arguments.apply(0), (ScalarType) result);
      case IN_ANSI_MODE, ALWAYS -> true;
    };
  }
}
