package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The assignments whose values are literals. After {@code n := 2}, {@code n} serves wherever a
 * constant is needed or helps: as a precision, a pattern or a limit. Elsewhere it stays a variable,
 * since an int literal beside a decimal has a narrower type.
 */
final class NamedConstants {
  private final Map<Variable, Expr> literals = new HashMap<>();

  void assign(Variable variable, Expr value) {
    if (inline(value) instanceof Expr.Literal literal) {
      literals.put(variable, literal);
    }
  }

  /** The literal that the expression names, or else the expression. */
  Expr inline(Expr value) {
    return value instanceof Expr.Ref ref ? literals.getOrDefault(ref.variable(), value) : value;
  }

  /** The value of an int that is a literal and not null. */
  static OptionalLong integer(Expr value) {
    return value instanceof Expr.Literal literal && literal.value() instanceof Long number
        ? OptionalLong.of(number)
        : OptionalLong.empty();
  }
}
