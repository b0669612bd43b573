package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator.Standard;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Position;
import java.util.List;

/** Types the functions that test values of any type, or choose among them. */
final class ChoiceFunctions {
  private ChoiceFunctions() {}

  static void addTo(Functions functions) {
    functions.unary("isNull", (at, x) -> Exprs.test(Builtin.IS_NULL, nullable(at, x)));
    functions.add("coalesce", ChoiceFunctions::coalesce);
    functions.add("least", a -> extreme(a, Builtin.LEAST, Standard.MIN));
    functions.add("greatest", a -> extreme(a, Builtin.GREATEST, Standard.MAX));
  }

  private static Expr extreme(CallArguments arguments, Builtin function, Standard aggregator) {
    Position at = arguments.call().at();
    List<Expr> values = ImplicitConversions.unify(at, "arguments", arguments.atLeast(1));
    return values.get(0).type().isScalar()
        ? variadic(function, values)
        : BagFunctions.extreme(at, aggregator, Bags.of(values));
  }

  private static Expr coalesce(CallArguments arguments) {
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
}
