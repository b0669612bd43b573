package dev.nestedparquet.nrc.internal.check;

import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.convert;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.require;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.requireBag;
import static dev.nestedparquet.nrc.internal.check.ImplicitConversions.requireNumber;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.syntax.Position;
import dev.nestedparquet.nrc.internal.syntax.Syntax;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;

/** Types the operators, given their typed operands. */
final class Operators {
  private Operators() {}

  static Expr unary(Syntax.Unary unary, Expr operand) {
    Position at = unary.operand().at();
    if (unary.operator().equals("!")) {
      return not(require(at, operand, Primitive.BOOL));
    }
    return sameType(Builtin.NEGATE, requireNumber(at, operand));
  }

  /** A function from a number to a number of the same type. */
  static Expr sameType(Builtin function, Expr number) {
    return Types.isUnknown(number.type())
        ? number
        : new Expr.Call(function, List.of(number), number.type());
  }

  static Expr not(Expr value) {
    return Exprs.test(Builtin.NOT, value);
  }

  static Expr binary(Syntax.Binary binary, Expr left, Expr right) {
    Position at = binary.at();
    Position leftAt = binary.left().at();
    Position rightAt = binary.right().at();
    if ((Types.isTime(left.type()) || Types.isTime(right.type()))
        && List.of("+", "-").contains(binary.operator())) {
      return TimeFunctions.arithmetic(binary, left, right);
    }
    return switch (binary.operator()) {
      case "&&", "||" ->
          Exprs.test(
              builtin(binary),
              require(leftAt, left, Primitive.BOOL),
              require(rightAt, right, Primitive.BOOL));
      case "+", "-", "*", "/", "%" ->
          arithmetic(
              at, builtin(binary), requireNumber(leftAt, left), requireNumber(rightAt, right));
      case "++" -> union(at, requireBag(leftAt, left), requireBag(rightAt, right));
      case "member" -> Exprs.share(left, x -> member(at, x, requireBag(rightAt, right)));
      case "intersect", "minus" -> {
        Expr bag = requireBag(leftAt, left);
        boolean keepsMembers = binary.operator().equals("intersect");
        yield Exprs.share(
            requireBag(rightAt, right),
            other ->
                Bags.filter(
                    bag, x -> keepsMembers ? member(at, x, other) : not(member(at, x, other))));
      }
      default -> compare(at, builtin(binary), left, right);
    };
  }

  private static Builtin builtin(Syntax.Binary binary) {
    return Arrays.stream(Builtin.values())
        .filter(builtin -> builtin.symbol().equals(binary.operator()))
        .findFirst()
        .orElseThrow();
  }

  private static Expr arithmetic(Position at, Builtin operator, Expr left, Expr right) {
    Type type =
        operator == Builtin.DIVIDE
            ? Primitive.REAL
            : ImplicitConversions.meet(at, "numbers", left.type(), right.type());
    if (Types.isUnknown(left.type()) || Types.isUnknown(right.type())) {
      return Exprs.absent(type);
    } else if (type instanceof Type.Decimal) {
      Expr a = asDecimal(left);
      Expr b = asDecimal(right);
      Type result = Types.arithmetic(operator, (Type.Decimal) a.type(), (Type.Decimal) b.type());
      return new Expr.Call(operator, List.of(a, b), result);
    }
    return new Expr.Call(operator, List.of(convert(left, type), convert(right, type)), type);
  }

  /** As in Spark, an int constant beside a decimal takes only the digits that it needs. */
  private static Expr asDecimal(Expr number) {
    if (number instanceof Expr.Literal literal && literal.value() instanceof Long constant) {
      return convert(number, new Type.Decimal(BigDecimal.valueOf(constant).precision(), 0));
    }
    return number.type() == Primitive.INT ? convert(number, Types.INT_AS_DECIMAL) : number;
  }

  private static Expr union(Position at, Expr left, Expr right) {
    Type element =
        ((Type.Bag) ImplicitConversions.meet(at, "bags", left.type(), right.type())).element();
    List<Expr> parts = new ArrayList<>();
    for (Expr side : List.of(left, right)) {
      Expr part = side.elementType().equals(element) ? side : convert(side, Type.bag(element));
      parts.addAll(part instanceof Expr.Union union ? union.parts() : List.of(part));
    }
    return new Expr.Union(parts);
  }

  private static Expr member(Position at, Expr value, Expr bag) {
    return Bags.any(bag, element -> compare(at, Builtin.EQUAL, value, element));
  }

  static Expr compare(Position at, Builtin operator, Expr left, Expr right) {
    Type type = ImplicitConversions.meet(at, "values", left.type(), right.type());
    ImplicitConversions.requireNoBag(at, "values to compare", type);
    if (Types.isUnknown(left.type()) || Types.isUnknown(right.type())) {
      return Exprs.absent(Primitive.BOOL);
    } else if (type instanceof Type.Tuple tuple) {
      int size = tuple.fields().size();
      return operator == Builtin.NOT_EQUAL
          ? not(compare(at, Builtin.EQUAL, left, right))
          : withFields(left, right, (a, b) -> fields(at, operator, a, b, 0, size));
    } else if (type instanceof Type.Decimal) {
      return Exprs.test(
          operator,
          ImplicitConversions.unify(at, "values", List.of(asDecimal(left), asDecimal(right)))
              .toArray(Expr[]::new));
    }
    return Exprs.test(operator, convert(left, type), convert(right, type));
  }

  /**
   * Names both tuples, so that each is computed once. The fields of a tuple that is written out are
   * used directly, so that equalities on them can become join keys.
   */
  private static Expr withFields(Expr left, Expr right, BinaryOperator<Expr> body) {
    if (!isSpelt(left)) {
      return Exprs.share(left, shared -> withFields(shared, right, body));
    }
    return isSpelt(right)
        ? body.apply(left, right)
        : Exprs.share(right, shared -> body.apply(left, shared));
  }

  private static boolean isSpelt(Expr value) {
    return value instanceof Expr.MakeTuple tuple
        ? tuple.values().stream().allMatch(Operators::isSpelt)
        : Exprs.isPath(value);
  }

  /** Compares a range of fields as SQL compares rows. Halving the range keeps the tree shallow. */
  private static Expr fields(Position at, Builtin operator, Expr a, Expr b, int from, int to) {
    if (from == to) {
      return operator == Builtin.LESS || operator == Builtin.GREATER ? Exprs.FALSE : Exprs.TRUE;
    } else if (to - from == 1) {
      return compare(at, operator, Exprs.field(a, from), Exprs.field(b, from));
    }
    int middle = (from + to) / 2;
    Expr decidedLater =
        Exprs.test(
            Builtin.AND,
            fields(at, Builtin.EQUAL, a, b, from, middle),
            fields(at, operator, a, b, middle, to));
    if (operator == Builtin.EQUAL) {
      return decidedLater;
    }
    boolean ascending = operator == Builtin.LESS || operator == Builtin.LESS_OR_EQUAL;
    Builtin strict = ascending ? Builtin.LESS : Builtin.GREATER;
    return Exprs.test(Builtin.OR, fields(at, strict, a, b, from, middle), decidedLater);
  }
}
