package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import java.util.List;

/**
 * A lambda's parameter, or an input column of an operator above the scan.
 *
 * @param id an input column's index; negative for a parameter
 */
public record TermVariable(int id, FieldType fieldType, boolean nullable) implements ScanTerm {
  @Override
  public boolean canFail() {
    return false;
  }

  @Override
  public boolean reads(List<TermVariable> variables) {
    return variables.contains(this);
  }

  @Override
  public String toString() {
    return id < 0 ? "x" + -id : "input" + id;
  }
}
