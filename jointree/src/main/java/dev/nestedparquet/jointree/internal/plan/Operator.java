package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.ScalarType;
import org.jspecify.annotations.Nullable;

/** What a {@link Call} computes. All follow Spark in ANSI mode, with SQL's three-valued logic. */
public enum Operator {
  /** NaN equals itself and is above every other number; the two zeros are equal. */
  EQUAL("="),
  NOT_EQUAL("<>"),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  /** A value, then the literals that it may equal. */
  IN(null),
  IS_NULL(null),
  NOT(null),
  AND("AND"),
  OR("OR"),
  STARTS_WITH(null),
  ENDS_WITH(null),
  CONTAINS(null),
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  REMAINDER("%"),
  ABS(null),
  /** To a wider number, which cannot fail. */
  CAST(null),
  /** A condition, the value where it is true, and the value elsewhere. */
  IF(null);

  private final @Nullable String infix;

  Operator(@Nullable String infix) {
    this.infix = infix;
  }

  @Nullable String infix() {
    return infix;
  }

  boolean canFail(ScalarType result) {
    return switch (this) {
      case DIVIDE, REMAINDER -> true;
      case ADD, SUBTRACT, MULTIPLY, ABS -> result.isIntegral();
      default -> false;
    };
  }

  /** The comparison that gives the same answer with its two sides swapped. */
  public Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
      case GREATER -> LESS;
      case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
      default -> this;
    };
  }

  public boolean isComparison() {
    return switch (this) {
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> true;
      default -> false;
    };
  }
}
