package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import java.util.List;
import java.util.stream.Stream;

/**
 * The last argument of a function on lists; its type is that of its body. No lambda within the body
 * has a parameter with the id of one of these.
 */
public record Lambda(List<TermVariable> parameters, ScanTerm body) implements ScanTerm {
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

  /** Whether the body reads a column, or a variable from outside the lambda. */
  boolean captures() {
    return hasFreeInput(this, List.of());
  }

  private static boolean hasFreeInput(ScanTerm term, List<TermVariable> bound) {
    if (term instanceof Lambda lambda) {
      return hasFreeInput(
          lambda.body, Stream.concat(bound.stream(), lambda.parameters.stream()).toList());
    }
    return term instanceof ScanColumn
        || (term instanceof TermVariable variable && !bound.contains(variable))
        || term.arguments().stream().anyMatch(argument -> hasFreeInput(argument, bound));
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
