package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.EngineFunctions;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

/** Types {@code spark.name(...)}, by asking the engine. */
final class EngineCalls {
  private EngineCalls() {}

  static Expr check(EngineFunctions engine, CallArguments call) {
    List<Expr> arguments = new ArrayList<>();
    List<Expr> settled = new ArrayList<>();
    for (int i = 0; i < call.values().size(); i++) {
      Expr value =
          argument(call.at(i), Trees.rewriteUp(call.values().get(i), call.constants()::inline));
      arguments.add(value);
      settled.add(
          Types.isUnknown(value.type())
              ? value
              : Trees.copy(value, new HashMap<>(), Types::settle));
    }
    Syntax.Name name = call.call().function();
    try {
      return new Expr.EngineCall(
          engine
              .resolve(name.text(), settled)
              .orElseThrow(() -> Errors.unknown("Spark function", name, engine.names())),
          arguments);
    } catch (EngineFunctions.Refusal refusal) {
      throw new Fault(name.at(), String.valueOf(refusal.getMessage()));
    }
  }

  /** The engine sees each bag as an array, and so needs an order for it. */
  private static Expr argument(Position at, Expr value) {
    if (Types.isUnknown(value.type())) {
      return Exprs.absent(value.type());
    }
    Expr known = ImplicitConversions.convert(value, Types.settle(value.type()));
    if (known.type() instanceof Type.Bag bag && !bag.element().holdsBag()) {
      return Lists.inOrder(known);
    } else if (!isOrdered(known.type())) {
      throw Errors.expected(at, "a value in which every bag is ordered", known.type());
    }
    return known;
  }

  private static boolean isOrdered(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return tuple.fields().stream().allMatch(field -> isOrdered(field.type()));
    }
    return !(type instanceof Type.Bag bag) || (bag.ordered() && isOrdered(bag.element()));
  }
}
