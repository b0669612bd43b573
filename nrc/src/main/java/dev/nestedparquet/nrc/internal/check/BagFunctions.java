package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.convert;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.requireBag;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator.Standard;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Position;
import java.util.List;

/** Types the functions of bags. */
final class BagFunctions {
  private BagFunctions() {}

  static void addTo(Functions functions) {
    functions.add("range", a -> new Expr.Range(a.as(List.of(INT)).get(0)));
    functions.unary(
        "first", (at, x) -> Lists.first(ImplicitConversions.requireOrderedBag(at, "first", x)));
    functions.add("lookup", BagFunctions::lookup);
    functions.onBag("small", (at, bag) -> new Expr.Small(bag));
    functions.onBag("get", (at, bag) -> new Expr.Get(bag));
    functions.onBag(
        "dedup",
        (at, bag) -> {
          ImplicitConversions.requireNoBag(at, "elements to dedup", bag.elementType());
          return Bags.dedup(bag);
        });
    functions.onBag("count", (at, bag) -> new Expr.Aggregate(Standard.COUNT, bag));
    functions.onBag("min", (at, bag) -> extreme(at, Standard.MIN, bag));
    functions.onBag("max", (at, bag) -> extreme(at, Standard.MAX, bag));
    for (Standard aggregator : List.of(Standard.SUM, Standard.PRODUCT, Standard.AVG)) {
      functions.onBag(aggregator.toString(), (at, bag) -> arithmetic(at, aggregator, bag));
    }
  }

  /** A map's entries have the fields key and value, or any two with the key first. */
  private static Expr lookup(CallArguments arguments) {
    Expr wanted = arguments.exactly(2).get(1);
    Expr map = requireBag(arguments.at(0), arguments.values().get(0));
    if (Types.isUnknown(map.elementType())) {
      return Exprs.absent(map.elementType());
    }
    List<String> names = map.elementType() instanceof Type.Tuple entry ? entry.names() : List.of();
    boolean named = names.containsAll(List.of("key", "value"));
    if (!named && names.size() != 2) {
      throw Errors.expected(arguments.at(0), "a map, or a bag of (key, value) tuples", map.type());
    }
    int key = named ? names.indexOf("key") : 0;
    int value = named ? names.indexOf("value") : 1;
    return Exprs.share(
        wanted,
        shared ->
            new Expr.Get(
                Exprs.flatMap(
                    map,
                    entry ->
                        Exprs.when(
                            Operators.compare(
                                arguments.at(1), Builtin.EQUAL, Exprs.field(entry, key), shared),
                            new Expr.Singleton(Exprs.field(entry, value))))));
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

  /** The least or the greatest element. */
  static Expr extreme(Position at, Standard aggregator, Expr bag) {
    ImplicitConversions.requireNoBag(at, "elements to compare", bag.elementType());
    if (bag.elementType().isScalar()) {
      return new Expr.Aggregate(aggregator, bag);
    }
    Expr present = Bags.filter(bag, x -> Operators.not(Exprs.test(Builtin.IS_NULL, x)));
    Expr rows = Bags.map(present, x -> Exprs.tuple(List.of(x, x)));
    return Lists.first(Bags.sort(rows, List.of(aggregator == Standard.MAX)));
  }
}
