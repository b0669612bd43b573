package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import java.util.List;

/**
 * The last argument of a function on lists; its type is that of its body. No lambda within the body
 * has a parameter with the id of one of these.
 */
public record Lambda(List<Variable> parameters, ScanTerm body) implements ScanTerm {
  public Lambda {
    parameters = List.copyOf(parameters);
  }

  @Override
  public FieldType fieldType() {
    return body.fieldType();
  }

  @Override
  public boolean nullable() {
    return body.nullable();
  }

  @Override
  public boolean canFail() {
    return body.canFail();
  }

  @Override
  public List<ScanTerm> arguments() {
    return List.of(body);
  }

  @Override
  public String toString() {
    return parameters + " -> " + body;
  }
}
