package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds expressions. */
public final class Exprs {
  public static final Expr TRUE = new Expr.Literal(true, Type.Primitive.BOOL);
  public static final Expr FALSE = new Expr.Literal(false, Type.Primitive.BOOL);

  private Exprs() {}

  public static Expr integer(long value) {
    return new Expr.Literal(value, Type.Primitive.INT);
  }

  /** Null, or for a bag type the empty bag. */
  public static Expr absent(Type type) {
    return type instanceof Type.Bag bag ? new Expr.Empty(bag) : new Expr.Literal(null, type);
  }

  public static Expr.MakeTuple tuple(List<String> names, List<Expr> values) {
    List<Type.Field> fields = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      fields.add(Type.field(names.get(i), values.get(i).type()));
    }
    return new Expr.MakeTuple(values, new Type.Tuple(fields));
  }

  /** A tuple with the fields {@code _1}, {@code _2}, and so on. */
  public static Expr.MakeTuple tuple(List<Expr> values) {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= values.size(); i++) {
      names.add("_" + i);
    }
    return tuple(names, values);
  }

  /** A tuple's field, taken straight from the tuple where that is written out or null. */
  public static Expr field(Expr tuple, int index) {
    if (tuple instanceof Expr.MakeTuple made) {
      return made.values().get(index);
    }
    Expr field = new Expr.Field(tuple, index);
    return tuple instanceof Expr.Literal ? absent(field.type()) : field;
  }

  /** A call that gives a bool. */
  public static Expr test(Builtin function, Expr... arguments) {
    return new Expr.Call(function, List.of(arguments), Type.Primitive.BOOL);
  }

  /** A call of a function with fixed types, on arguments that have them. */
  public static Expr call(Builtin function, Expr... arguments) {
    return new Expr.Call(function, List.of(arguments), function.signature().orElseThrow().result());
  }

  /** The value of each expression that is a literal, and null for the others. */
  public static List<@Nullable Object> constants(List<Expr> exprs) {
    List<@Nullable Object> values = new ArrayList<>();
    exprs.forEach(expr -> values.add(expr instanceof Expr.Literal e ? e.value() : null));
    return values;
  }

  /** The bag if the condition is true, and otherwise an empty one. */
  public static Expr when(Expr condition, Expr bag) {
    return condition.equals(TRUE) ? bag : new Expr.If(condition, bag, absent(bag.type()));
  }

  /** {@code for x in source union body(x)}. */
  public static Expr flatMap(Expr source, Function<Expr, Expr> body) {
    Variable element = new Variable("x", source.elementType());
    return new Expr.For(element, null, source, body.apply(element.ref()));
  }

  /** Gives {@code body} an expression for the value that it may use any number of times. */
  public static Expr share(Expr value, Function<Expr, Expr> body) {
    if (isPath(value)) {
      return body.apply(value);
    }
    Variable variable = new Variable("v", value.type());
    return new Expr.Let(variable, value, body.apply(variable.ref()));
  }

  /** Whether this is a constant, a name, or a chain of fields on one: free to repeat. */
  public static boolean isPath(Expr expr) {
    return expr instanceof Expr.Field field
        ? isPath(field.tuple())
        : expr instanceof Expr.Ref
            || expr instanceof Expr.Input
            || expr instanceof Expr.Literal
            || expr instanceof Expr.Empty;
  }
}
