package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.BINARY;
import static dev.nestedparquet.nrc.Type.Primitive.BOOL;
import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static dev.nestedparquet.nrc.Type.Primitive.TIMESTAMP;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.convert;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Aggregator.Standard;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Catalog;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The typing rule of each function: the built-in ones, and those registered from Java. */
final class Functions {
  /** A call with its typed arguments. */
  record Arguments(Syntax.Call call, List<Expr> values) {
    Position at(int index) {
      return call.arguments().get(index).at();
    }

    List<Expr> exactly(int count) {
      if (values.size() != count) {
        throw Errors.arity(call, String.valueOf(count));
      }
      return values;
    }

    List<Expr> atLeast(int count) {
      if (values.size() < count) {
        throw Errors.arity(call, count + " or more");
      }
      return values;
    }

    List<Expr> as(List<Type> types) {
      exactly(types.size());
      List<Expr> converted = new ArrayList<>();
      for (int i = 0; i < types.size(); i++) {
        converted.add(ImplicitConversions.require(at(i), values.get(i), types.get(i)));
      }
      return converted;
    }
  }

  private final Map<String, Function<Arguments, Expr>> rules = new HashMap<>();

  /** A function from Java hides a built-in one, so a new built-in breaks no program. */
  Functions(Catalog catalog) {
    addNumberFunctions();
    addStringAndDateFunctions();
    addGenericFunctions();
    addBagFunctions();
    for (ScalarFunction function : catalog.functions()) {
      rules.put(function.name(), a -> new Expr.UserCall(function, a.as(function.parameters())));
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

  Map<String, Function<Arguments, Expr>> rules() {
    return rules;
  }

  private void addNumberFunctions() {
    for (Builtin function :
        List.of(
            Builtin.SQRT,
            Builtin.EXP,
            Builtin.LN,
            Builtin.SIN,
            Builtin.COS,
            Builtin.SINH,
            Builtin.COSH)) {
      fixed(function, REAL, REAL);
    }
    fixed(Builtin.POW, REAL, REAL, REAL);
    rules.put(
        "pi",
        a -> {
          a.exactly(0);
          return new Expr.Literal(Math.PI, REAL);
        });
    unary(
        "abs",
        (at, x) -> Operators.sameType(Builtin.ABS, ImplicitConversions.requireNumber(at, x)));
    for (Builtin function : List.of(Builtin.FLOOR, Builtin.CEIL)) {
      unary(
          function.symbol(),
          (at, x) ->
              Types.settle(ImplicitConversions.requireNumber(at, x).type()) == INT
                  ? convert(x, INT)
                  : new Expr.Call(function, List.of(x), INT));
    }
    for (Type target : List.of(INT, REAL)) {
      unary(
          target.toString(),
          (at, x) -> {
            if (!Types.isNumber(x.type()) && x.type() != STRING && x.type() != BOOL) {
              throw Errors.expected(at, "a number, a string or a bool", x.type());
            }
            return convert(x, target);
          });
    }
  }

  private void addStringAndDateFunctions() {
    fixed(Builtin.LOWER, STRING, STRING);
    fixed(Builtin.UPPER, STRING, STRING);
    fixed(Builtin.CONTAINS, BOOL, STRING, STRING);
    fixed(Builtin.STARTS_WITH, BOOL, STRING, STRING);
    fixed(Builtin.LIKE, BOOL, STRING, STRING);
    rules.put(
        "concat",
        a ->
            new Expr.Call(
                Builtin.CONCAT, a.as(Collections.nCopies(a.atLeast(1).size(), STRING)), STRING));
    unary(
        "length",
        (at, x) -> {
          Expr text = x.type() == BINARY ? x : ImplicitConversions.require(at, x, STRING);
          return new Expr.Call(Builtin.LENGTH, List.of(text), INT);
        });
    unary(
        "string",
        (at, x) -> {
          if (!x.type().isScalar()) {
            throw Errors.expected(at, "a scalar", x.type());
          }
          return convert(x, STRING);
        });
    for (Builtin function : List.of(Builtin.YEAR, Builtin.MONTH, Builtin.DAY)) {
      unary(
          function.symbol(),
          (at, x) -> {
            Expr date =
                x.type() == TIMESTAMP ? convert(x, DATE) : ImplicitConversions.require(at, x, DATE);
            return new Expr.Call(function, List.of(date), INT);
          });
    }
  }

  private void addGenericFunctions() {
    unary("isNull", (at, x) -> Exprs.test(Builtin.IS_NULL, nullable(at, x)));
    rules.put("coalesce", Functions::coalesce);
    rules.put("least", a -> extreme(a, Builtin.LEAST, Standard.MIN));
    rules.put("greatest", a -> extreme(a, Builtin.GREATEST, Standard.MAX));
  }

  private void addBagFunctions() {
    rules.put("range", a -> new Expr.Range(a.as(List.of(INT)).get(0)));
    unary("first", (at, x) -> Bags.first(ImplicitConversions.requireOrderedBag(at, "first", x)));
    onBag("small", (at, bag) -> new Expr.Small(bag));
    onBag("get", (at, bag) -> new Expr.Get(bag));
    onBag(
        "dedup",
        (at, bag) -> {
          ImplicitConversions.requireNoBag(at, "elements to dedup", bag.elementType());
          return Bags.dedup(bag);
        });
    onBag("count", (at, bag) -> new Expr.Aggregate(Standard.COUNT, bag));
    onBag("min", (at, bag) -> extreme(at, Standard.MIN, bag));
    onBag("max", (at, bag) -> extreme(at, Standard.MAX, bag));
    for (Standard aggregator : List.of(Standard.SUM, Standard.PRODUCT, Standard.AVG)) {
      onBag(aggregator.toString(), (at, bag) -> arithmetic(at, aggregator, bag));
    }
  }

  private static Expr arithmetic(Position at, Standard aggregator, Expr bag) {
    if (!Types.isNumber(bag.elementType())) {
      throw Errors.expected(at, "a bag of numbers", bag.type());
    }
    Type type = Types.settle(bag.elementType());
    if ((aggregator == Standard.AVG && type == INT)
        || (aggregator == Standard.PRODUCT && type instanceof Type.Decimal)) {
      type = REAL;
    }
    return new Expr.Aggregate(
        aggregator, type.equals(bag.elementType()) ? bag : convert(bag, Type.bag(type)));
  }

  private static Expr extreme(Position at, Standard aggregator, Expr bag) {
    ImplicitConversions.requireNoBag(at, "elements to compare", bag.elementType());
    if (bag.elementType().isScalar()) {
      return new Expr.Aggregate(aggregator, bag);
    }
    Expr present = Bags.filter(bag, x -> Operators.not(Exprs.test(Builtin.IS_NULL, x)));
    Expr rows = Bags.map(present, x -> Exprs.tuple(List.of(x, x)));
    return Bags.first(Bags.sort(rows, List.of(aggregator == Standard.MAX), OptionalLong.empty()));
  }

  private static Expr extreme(Arguments arguments, Builtin function, Standard aggregator) {
    Position at = arguments.call().at();
    List<Expr> values = ImplicitConversions.unify(at, "arguments", arguments.atLeast(1));
    return values.get(0).type().isScalar()
        ? variadic(function, values)
        : extreme(at, aggregator, Bags.of(values));
  }

  private static Expr coalesce(Arguments arguments) {
    List<Expr> values =
        ImplicitConversions.unify(arguments.call().at(), "arguments", arguments.atLeast(1));
    return nullable(arguments.at(0), values.get(0)).type().isScalar()
        ? variadic(Builtin.COALESCE, values)
        : firstTuple(values);
  }

  private static Expr firstTuple(List<Expr> tuples) {
    if (tuples.size() == 1) {
      return tuples.get(0);
    }
    int middle = tuples.size() / 2;
    Expr later = firstTuple(tuples.subList(middle, tuples.size()));
    return Exprs.share(
        firstTuple(tuples.subList(0, middle)),
        earlier -> new Expr.If(Exprs.test(Builtin.IS_NULL, earlier), later, earlier));
  }

  private static Expr variadic(Builtin function, List<Expr> scalars) {
    Expr first = scalars.get(0);
    return scalars.size() == 1 || Types.isUnknown(first.type())
        ? first
        : new Expr.Call(function, scalars, first.type());
  }

  private static Expr nullable(Position at, Expr value) {
    if (value.type() instanceof Type.Bag) {
      throw Errors.expected(at, "a scalar or a tuple (a bag is never null)", value.type());
    }
    return value;
  }

  private void fixed(Builtin function, Type result, Type... parameters) {
    rules.put(function.symbol(), a -> new Expr.Call(function, a.as(List.of(parameters)), result));
  }

  private void unary(String name, BiFunction<Position, Expr, Expr> rule) {
    rules.put(
        name,
        arguments -> {
          Expr only = arguments.exactly(1).get(0);
          return rule.apply(arguments.at(0), only);
        });
  }

  private void onBag(String name, BiFunction<Position, Expr, Expr> rule) {
    unary(name, (at, value) -> rule.apply(at, ImplicitConversions.requireBag(at, value)));
  }
}
