package dev.nestedparquet.cli.question;

import dev.nestedparquet.jointree.Aggregate;
import dev.nestedparquet.jointree.Term;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.antlr.v4.runtime.Token;

/** The operators and functions, by their spelling. */
final class SqlFunctions {
  private static final int ANY_NUMBER = -1;

  private record Definition(int arity, Function<List<Term>, Term> body) {}

  private static final Map<String, Definition> FUNCTIONS =
      Map.of(
          "abs", new Definition(1, terms -> terms.get(0).abs()),
          "coalesce", new Definition(ANY_NUMBER, SqlFunctions::coalesce),
          "contains", new Definition(2, terms -> terms.get(0).contains(terms.get(1))),
          "endswith", new Definition(2, terms -> terms.get(0).endsWith(terms.get(1))),
          "if", new Definition(3, terms -> Term.when(terms.get(0), terms.get(1), terms.get(2))),
          "startswith", new Definition(2, terms -> terms.get(0).startsWith(terms.get(1))));

  static final Map<String, Function<Term, Aggregate>> AGGREGATES =
      Map.of(
          "count", Aggregate::count,
          "sum", Aggregate::sum,
          "min", Aggregate::min,
          "max", Aggregate::max,
          "avg", Aggregate::avg);

  private SqlFunctions() {}

  /** An unknown name is refused before the arguments are made, whose mistakes would mislead. */
  static Term call(Token name, Supplier<List<Term>> operands) {
    Definition function = FUNCTIONS.get(name.getText().toLowerCase(Locale.ROOT));
    if (function == null) {
      throw Mistakes.unknown("function", name, FUNCTIONS.keySet());
    }
    List<Term> arguments = operands.get();
    if (function.arity() != ANY_NUMBER && function.arity() != arguments.size()) {
      throw Mistakes.fault(
          name,
          "%s takes %d argument%s, but has %d."
              .formatted(
                  name.getText(),
                  function.arity(),
                  function.arity() == 1 ? "" : "s",
                  arguments.size()));
    }
    return function.body().apply(arguments);
  }

  static Term infix(Term left, Token operator, Term right) {
    return switch (operator.getText().toLowerCase(Locale.ROOT)) {
      case "=", "==" -> left.equalTo(right);
      case "<>", "!=" -> left.notEqualTo(right);
      case "<" -> left.lessThan(right);
      case "<=" -> left.atMost(right);
      case ">" -> left.greaterThan(right);
      case ">=" -> left.atLeast(right);
      case "+" -> left.plus(right);
      case "-" -> left.minus(right);
      case "*" -> left.times(right);
      case "/" -> left.dividedBy(right);
      case "%" -> left.remainder(right);
      case "and" -> left.and(right);
      case "or" -> left.or(right);
      default -> throw new IllegalStateException("No operator: " + operator.getText());
    };
  }

  private static Term coalesce(List<Term> terms) {
    Term first = terms.get(0);
    return terms.size() == 1
        ? first
        : Term.when(first.isNotNull(), first, coalesce(terms.subList(1, terms.size())));
  }
}
