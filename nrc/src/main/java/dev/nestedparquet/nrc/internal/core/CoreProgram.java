package dev.nestedparquet.nrc.internal.core;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A checked program.
 *
 * @param assignments in order, each of any type; later ones and the result refer to their variables
 * @param result the table that the program gives: always a bag of tuples, perhaps ordered. A null
 *     tuple in it stands for a row of nulls.
 */
public record CoreProgram(List<Assignment> assignments, Expr result) {
  public CoreProgram {
    assignments = List.copyOf(assignments);
  }

  /** A statement {@code variable := value}. */
  public record Assignment(Variable variable, Expr value) {}

  /** Applies a rule to every node, children first. The name is for the validator's errors. */
  public CoreProgram rewrite(String name, UnaryOperator<Expr> rule) {
    CoreProgram rewritten =
        new CoreProgram(
            assignments.stream()
                .map(a -> new Assignment(a.variable, Trees.rewriteUp(a.value, rule)))
                .toList(),
            Trees.rewriteUp(result, rule));
    Validation.after(name, () -> CoreValidator.validate(rewritten));
    return rewritten;
  }

  @Override
  public String toString() {
    return Printer.print(this);
  }
}
