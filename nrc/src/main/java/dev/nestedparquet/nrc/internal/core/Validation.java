package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;
import java.util.List;

/** Checks what each pass of the compiler gives, if the tests' system property is set. */
public final class Validation {
  public static final boolean ENABLED = Boolean.getBoolean("nestedParquet.validatePlans");

  private Validation() {}

  /** Fails with the formatted message unless the condition holds. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a new dependency.
  public static void require(boolean condition, String format, Object... arguments) {
    if (!condition) {
      throw new IllegalStateException(format.formatted(arguments));
    }
  }

  public static void sameType(Type expected, Type found) {
    require(expected.equals(found), "expected the type %s, but found %s", expected, found);
  }

  /**
   * Operands have the types of the function's signature. Without one, several operands are scalars
   * of one type, except that arithmetic takes any two decimals.
   */
  public static void operands(Builtin function, List<Type> operands, Type result) {
    if (function.signature().isPresent() || function == Builtin.ROUND) {
      List<Type> expected =
          function
              .signature()
              .map(Builtin.Signature::parameters)
              .orElse(List.of(operands.get(0), Type.Primitive.INT));
      require(expected.equals(operands), "%s takes %s, not %s", function, expected, operands);
      return;
    }
    boolean decimals = result instanceof Type.Decimal && function.isInfix();
    for (Type operand : operands.subList(1, operands.size())) {
      require(operand.isScalar(), "%s is given a %s", function, operand);
      if (!(decimals
          && operand instanceof Type.Decimal
          && operands.get(0) instanceof Type.Decimal)) {
        sameType(operands.get(0), operand);
      }
    }
  }

  /** Runs a validator, and blames the pass for what it finds. */
  public static void after(String pass, Runnable validator) {
    try {
      if (ENABLED) {
        validator.run();
      }
    } catch (IllegalStateException e) {
      throw new IllegalStateException(pass + " gave an invalid plan: " + e.getMessage(), e);
    }
  }
}
