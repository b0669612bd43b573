package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.syntax.Position;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The typing rule of each function. A {@link Builtin} with fixed types needs no more than its
 * declaration. The rules of the others are in one class for each kind of value.
 */
final class Functions {
  private final Map<String, Function<CallArguments, Expr>> rules = new HashMap<>();

  /** A function from Java hides a built-in one, so a new built-in breaks no program. */
  Functions(Catalog catalog) {
    for (Builtin function : Builtin.values()) {
      if (function.signature().isPresent() && !function.isInfix()) {
        add(function.symbol(), arguments -> arguments.passTo(function));
      }
    }
    NumberFunctions.addTo(this);
    TextFunctions.addTo(this);
    TimeFunctions.addTo(this);
    ConversionFunctions.addTo(this);
    ChoiceFunctions.addTo(this);
    BagFunctions.addTo(this);
    for (ScalarFunction function : catalog.functions()) {
      add(function.name(), a -> new Expr.UserCall(function, a.as(function.parameters())));
    }
    for (AggregateFunction function : catalog.aggregates()) {
      onBag(
          function.name(),
          (at, bag) ->
              new Expr.Aggregate(
                  new Aggregator.User(function),
                  Bags.map(bag, x -> ImplicitConversions.require(at, x, function.type()))));
    }
  }

  Map<String, Function<CallArguments, Expr>> rules() {
    return rules;
  }

  /** Adds a rule, in the place of any earlier one of that name. */
  void add(String name, Function<CallArguments, Expr> rule) {
    rules.put(name, rule);
  }

  void unary(String name, BiFunction<Position, Expr, Expr> rule) {
    add(
        name,
        arguments -> {
          Expr only = arguments.exactly(1).get(0);
          return rule.apply(arguments.at(0), only);
        });
  }

  void onBag(String name, BiFunction<Position, Expr, Expr> rule) {
    unary(name, (at, value) -> rule.apply(at, ImplicitConversions.requireBag(at, value)));
  }
}
