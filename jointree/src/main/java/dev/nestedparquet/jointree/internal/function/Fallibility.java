package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;

/** When a function may fail. */
public enum Fallibility {
  NEVER,
  /** In ANSI mode, if its result is an integer. */
  ON_INTEGER_OVERFLOW,
  IN_ANSI_MODE,
  /** In either mode. */
  ALWAYS;

  public boolean canFail(FieldType result, AnsiMode mode) {
    return switch (this) {
      case NEVER -> false;
      case ON_INTEGER_OVERFLOW -> mode == AnsiMode.ON && ((ScalarType) result).isIntegral();
      case IN_ANSI_MODE -> mode == AnsiMode.ON;
      case ALWAYS -> true;
    };
  }
}
