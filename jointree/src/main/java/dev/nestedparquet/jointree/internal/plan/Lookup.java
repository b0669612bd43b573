package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.jointree.internal.function.LookupTable;
import dev.nestedparquet.schema.FieldType;
import java.util.List;

/**
 * The rows of a table whose keys equal the arguments: the core of a join, as a value. So a join
 * filters where its keys are, as any condition does, and only the fields that are used are fetched.
 *
 * @param fieldType a struct if no two rows have the same keys, and else a list of them
 */
public record Lookup(LookupTable table, List<ScanTerm> arguments, FieldType fieldType)
    implements ScanTerm {
  public Lookup {
    arguments = List.copyOf(arguments);
  }

  @Override
  public boolean nullable() {
    return fieldType instanceof FieldType.Struct;
  }

  @Override
  public boolean canFail() {
    return arguments.stream().anyMatch(ScanTerm::canFail);
  }

  @Override
  public String toString() {
    return "lookup(" + table + ", " + arguments + ")";
  }
}
