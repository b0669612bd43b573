package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.Set;

/** A typed value of each row of a scan. */
public sealed interface ScanTerm extends Serializable permits ScanColumn, Constant, Call {
  FieldType fieldType();

  /** The type of a value that is neither a struct nor a list. */
  default ScalarType type() {
    return (ScalarType) fieldType();
  }

  /** The columns that this reads, each once. */
  default Set<ScanColumn> columns() {
    Set<ScanColumn> columns = new LinkedHashSet<>();
    if (this instanceof ScanColumn column) {
      columns.add(column);
    } else if (this instanceof Call call) {
      call.arguments().forEach(argument -> columns.addAll(argument.columns()));
    }
    return columns;
  }

  /** Whether some input makes this fail, as an overflow does. */
  default boolean canFail() {
    return this instanceof Call call
        && (call.operator().canFail(call.type())
            || call.arguments().stream().anyMatch(ScanTerm::canFail));
  }
}
