package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.Type.Primitive.BOOL;
import static dev.nestedparquet.nrc.Type.Primitive.DATE;
import static dev.nestedparquet.nrc.Type.Primitive.INT;
import static dev.nestedparquet.nrc.Type.Primitive.REAL;
import static dev.nestedparquet.nrc.Type.Primitive.STRING;
import static dev.nestedparquet.nrc.Type.Primitive.TIMESTAMP;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.convert;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.syntax.Fault;
import java.util.List;
import java.util.function.Function;

/**
 * Types the conversions. Each that can fail has a twin, such as tryInt, that gives null instead.
 */
final class ConversionFunctions {
  private ConversionFunctions() {}

  static void addTo(Functions functions) {
    functions.unary(
        "string",
        (at, x) -> {
          if (!x.type().isScalar()) {
            throw Errors.expected(at, "a scalar", x.type());
          }
          return convert(x, STRING);
        });
    addPair(functions, "int", "tryInt", only(INT));
    addPair(functions, "real", "tryReal", only(REAL));
    addPair(functions, "date", "tryDate", only(DATE));
    addPair(functions, "timestamp", "tryTimestamp", only(TIMESTAMP));
    addPair(functions, "decimal", "tryDecimal", ConversionFunctions::decimal);
  }

  private static void addPair(
      Functions functions, String name, String twin, Function<CallArguments, Type> target) {
    functions.add(name, a -> conversion(a, target.apply(a)));
    functions.add(
        twin,
        a -> {
          Expr converted = conversion(a, target.apply(a));
          Expr value = a.values().get(0);
          return converted instanceof Expr.Cast && !value.type().equals(converted.type())
              ? new Expr.Call(Builtin.TRY_CAST, List.of(value), converted.type())
              : converted;
        });
  }

  private static Function<CallArguments, Type> only(Type target) {
    return arguments -> {
      arguments.exactly(1);
      return target;
    };
  }

  private static Type decimal(CallArguments arguments) {
    arguments.exactly(3);
    int precision = constant(arguments, 1, "precision", 1, Type.Decimal.MAX_PRECISION);
    return new Type.Decimal(precision, constant(arguments, 2, "scale", 0, precision));
  }

  private static int constant(CallArguments arguments, int index, String what, int min, int max) {
    long value = NamedConstants.integer(arguments.as(index, INT)).orElse(-1);
    if (value < min || value > max) {
      throw new Fault(
          arguments.at(index), "expected a constant %s from %d to %d".formatted(what, min, max));
    }
    return (int) value;
  }

  private static Expr conversion(CallArguments arguments, Type target) {
    Expr value = arguments.values().get(0);
    Type source = value.type();
    if (source != STRING && !Types.isUnknown(source)) {
      if (Types.isTime(target)) {
        if (!Types.isTime(source)) {
          throw Errors.expected(arguments.at(0), "a date, a timestamp or a string", source);
        }
      } else if (target instanceof Type.Decimal && !Types.isNumber(source)) {
        throw Errors.expected(arguments.at(0), "a number or a string", source);
      } else if (!Types.isNumber(source) && source != BOOL) {
        throw Errors.expected(arguments.at(0), "a number, a string or a bool", source);
      }
    }
    return convert(value, target);
  }
}
