package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Operator;
import dev.nestedparquet.schema.ScalarType;

/** A value for which an expression has no result. The Spark reader turns it into Spark's error. */
public final class EvaluationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. */
  public enum Reason {
    OVERFLOW,
    DIVISION_BY_ZERO,
    REMAINDER_BY_ZERO
  }

  private final Reason reason;

  private EvaluationException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public static EvaluationException overflow(ScalarType type, Object expression) {
    return new EvaluationException(Reason.OVERFLOW, type + " overflow in " + expression);
  }

  static EvaluationException byZero(Call call) {
    Reason reason =
        call.operator() == Operator.DIVIDE ? Reason.DIVISION_BY_ZERO : Reason.REMAINDER_BY_ZERO;
    return new EvaluationException(reason, "Division by zero in " + call);
  }

  public Reason reason() {
    return reason;
  }
}
