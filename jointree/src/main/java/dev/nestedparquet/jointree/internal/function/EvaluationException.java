package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;

/** A value for which a term has no result. */
public final class EvaluationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. */
  public enum Reason {
    OVERFLOW,
    DIVISION_BY_ZERO,
    /** An index, a key or a length that the function does not take. */
    INVALID_ARGUMENT
  }

  public EvaluationException(Reason reason, FieldType type, Object term) {
    super(
        switch (reason) {
              case OVERFLOW -> type + " overflow in ";
              case DIVISION_BY_ZERO -> "Division by zero in ";
              case INVALID_ARGUMENT -> "Invalid argument in ";
            }
            + term);
  }

  public static EvaluationException overflow(ScalarType type, Object term) {
    return new EvaluationException(Reason.OVERFLOW, type, term);
  }
}
