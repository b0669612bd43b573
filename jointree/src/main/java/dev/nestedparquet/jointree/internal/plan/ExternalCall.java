package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.jointree.internal.function.ExternalFunction;
import dev.nestedparquet.schema.FieldType;
import java.util.List;

/** A call of a function that has no kernel. Unless it is a literal, it may fail. */
public record ExternalCall(
    ExternalFunction function, List<ScanTerm> arguments, FieldType fieldType, boolean nullable)
    implements ScanTerm {
  public ExternalCall {
    arguments = List.copyOf(arguments);
  }

  @Override
  public boolean canFail() {
    return !function.isLiteral();
  }

  @Override
  public String toString() {
    return arguments.isEmpty() ? function.toString() : "spark(" + function + ", " + arguments + ")";
  }
}
