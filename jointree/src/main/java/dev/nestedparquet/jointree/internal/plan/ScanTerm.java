package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A typed value of each row of a batch. */
public sealed interface ScanTerm extends Serializable
    permits ScanColumn, Constant, TermVariable, Call, ExternalCall, Lambda, Lookup {
  FieldType fieldType();

  /** The type of a value that is neither a struct nor a list. */
  default ScalarType type() {
    return (ScalarType) fieldType();
  }

  /** Whether some row may have a null here. */
  boolean nullable();

  /** Whether some input makes this fail, as an overflow does. */
  boolean canFail();

  /** Whether this calls a function whose result may be far larger than its arguments. */
  default boolean mayGrow() {
    return (this instanceof ExternalCall call && call.function().mayGrow())
        || arguments().stream().anyMatch(ScanTerm::mayGrow);
  }

  /** The terms that this is computed from. */
  default List<ScanTerm> arguments() {
    return List.of();
  }

  /** The columns that this reads, each once. */
  default Set<ScanColumn> columns() {
    Set<ScanColumn> columns = new LinkedHashSet<>();
    if (this instanceof ScanColumn column) {
      columns.add(column);
    }
    arguments().forEach(argument -> columns.addAll(argument.columns()));
    return columns;
  }

  /** Whether this reads one of the variables, and no lambda within it binds that one. */
  default boolean reads(List<TermVariable> variables) {
    return arguments().stream().anyMatch(argument -> argument.reads(variables));
  }
}
