package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.BINARY;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.require;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.requireBag;

import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import java.util.Collections;
import java.util.List;

/** Types the functions of strings that have more than one form. */
final class TextFunctions {
  private TextFunctions() {}

  static void addTo(Functions functions) {
    functions.add(
        "concat",
        a ->
            new Expr.Call(
                Builtin.CONCAT, a.as(Collections.nCopies(a.atLeast(1).size(), STRING)), STRING));
    functions.unary(
        "length",
        (at, x) -> {
          Expr text = x.type() == BINARY ? x : require(at, x, STRING);
          return new Expr.Call(Builtin.LENGTH, List.of(text), INT);
        });
    functions.add(
        "substring",
        a -> a.withDefault(3, Exprs.integer(Integer.MAX_VALUE)).passTo(Builtin.SUBSTRING));
    functions.add("extract", a -> a.withDefault(3, Exprs.integer(0)).passTo(Builtin.EXTRACT));
    functions.add("join", TextFunctions::join);
  }

  private static Expr join(CallArguments arguments) {
    Expr first = arguments.exactly(2).get(0);
    Expr bag = requireBag(arguments.at(0), first);
    if (bag.elementType() != STRING && !Types.isUnknown(bag.elementType())) {
      throw Errors.expected(arguments.at(0), "a bag of strings", bag.type());
    }
    return arguments.withFirst(Lists.inOrder(bag)).passTo(Builtin.JOIN);
  }
}
