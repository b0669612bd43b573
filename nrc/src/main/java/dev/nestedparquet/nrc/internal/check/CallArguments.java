package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.ArgumentRules;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A call with its typed arguments. */
record CallArguments(Syntax.Call call, List<Expr> values, NamedConstants constants) {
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

  /** This many arguments, where the last one may have been left out and is then the default. */
  CallArguments withDefault(int count, Expr last) {
    if (values.size() == count) {
      return this;
    } else if (values.size() != count - 1) {
      throw Errors.arity(call, (count - 1) + " or " + count);
    }
    List<Syntax> written = new ArrayList<>(call.arguments());
    written.add(call.function());
    List<Expr> all = new ArrayList<>(values);
    all.add(last);
    return new CallArguments(new Syntax.Call(call.function(), written), all, constants);
  }

  /** The same call with another first argument. */
  CallArguments withFirst(Expr first) {
    List<Expr> all = new ArrayList<>(values);
    all.set(0, first);
    return new CallArguments(call, all, constants);
  }

  /** One argument as the given type; a literal if it names one. */
  Expr as(int index, Type type) {
    return ImplicitConversions.require(at(index), constants.inline(values.get(index)), type);
  }

  List<Expr> as(List<Type> types) {
    exactly(types.size());
    return IntStream.range(0, types.size()).mapToObj(i -> as(i, types.get(i))).toList();
  }

  /** Calls a function with fixed types. A constant that it would fail on is an error here. */
  Expr passTo(Builtin function) {
    Builtin.Signature signature = function.signature().orElseThrow();
    List<Expr> arguments = as(signature.parameters());
    ArgumentRules.violation(function, Exprs.constants(arguments))
        .ifPresent(
            violation -> {
              throw new Fault(at(violation.argument()), violation.message());
            });
    return new Expr.Call(function, arguments, signature.result());
  }
}
