package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Bag operations in terms of the core. A function passed here may be applied several times, each
 * time to an expression that is free to repeat.
 */
final class Bags {
  private Bags() {}

  /** The bag of these elements, which have one type. */
  static Expr of(List<Expr> elements) {
    List<Expr> parts = elements.stream().<Expr>map(Expr.Singleton::new).toList();
    return switch (parts.size()) {
      case 0 -> new Expr.Empty(Type.bag(Type.Primitive.UNKNOWN));
      case 1 -> parts.get(0);
      default -> new Expr.Union(parts);
    };
  }

  /** Maps the elements inside the loops that build them, with no bag between. Order is lost. */
  static Expr map(Expr bag, UnaryOperator<Expr> function) {
    if (bag instanceof Expr.For loop) {
      return new Expr.For(
          loop.variable(), loop.position(), loop.source(), map(loop.body(), function));
    } else if (bag instanceof Expr.Let let) {
      return new Expr.Let(let.variable(), let.value(), map(let.body(), function));
    } else if (bag instanceof Expr.If choice) {
      return new Expr.If(
          choice.condition(), map(choice.then(), function), map(choice.otherwise(), function));
    } else if (bag instanceof Expr.Union) {
      return Trees.mapChildren(bag, part -> map(part, function));
    } else if (bag instanceof Expr.Singleton one) {
      return singleton(one.element(), function);
    }
    Expr mapped = Exprs.flatMap(bag, element -> new Expr.Singleton(function.apply(element)));
    return bag instanceof Expr.Empty ? Exprs.absent(mapped.type()) : mapped;
  }

  /** Names the element's parts, and keeps those that the function uses. */
  private static Expr singleton(Expr element, UnaryOperator<Expr> function) {
    Map<Variable, Expr> parts = new LinkedHashMap<>();
    Expr result = new Expr.Singleton(function.apply(nameParts("v", element, parts)));
    Set<Variable> used = Trees.freeVariables(result);
    for (Map.Entry<Variable, Expr> part : parts.entrySet()) {
      if (used.contains(part.getKey())) {
        result = bind(part.getKey(), part.getValue(), result);
      }
    }
    return result;
  }

  private static Expr nameParts(String name, Expr value, Map<Variable, Expr> parts) {
    if (Exprs.isPath(value)) {
      return value;
    } else if (value instanceof Expr.MakeTuple tuple) {
      List<Expr> fields = new ArrayList<>();
      for (int i = 0; i < tuple.values().size(); i++) {
        fields.add(nameParts(tuple.type().fields().get(i).name(), tuple.values().get(i), parts));
      }
      return new Expr.MakeTuple(fields, tuple.type());
    }
    Variable variable = new Variable(name, value.type());
    parts.put(variable, value);
    return variable.ref();
  }

  /** A let; but a value that is read once, outside any loop, is put in the variable's place. */
  private static Expr bind(Variable variable, Expr value, Expr body) {
    return Trees.reads(variable, body) == 1
        ? Trees.rewriteUp(body, node -> node.equals(variable.ref()) ? value : node)
        : new Expr.Let(variable, value, body);
  }

  /** Maps the elements, and keeps the order of a bag that has one. */
  static Expr mapInOrder(Expr bag, UnaryOperator<Expr> function) {
    if (!((Type.Bag) bag.type()).ordered()) {
      return map(bag, function);
    } else if (bag instanceof Expr.Sort sort) {
      Expr rows = map(sort.source(), row -> withField(row, sort.value(), function));
      return new Expr.Sort(rows, sort.keys(), sort.value(), sort.limit());
    } else if (bag instanceof Expr.MakeList) {
      return Trees.mapChildren(bag, element -> Exprs.share(element, function));
    } else if (bag instanceof Expr.Take take) {
      return new Expr.Take(mapInOrder(take.list(), function), take.count());
    }
    Variable element = new Variable("x", bag.elementType());
    Variable position = new Variable("i", Type.Primitive.INT);
    Expr row = Exprs.tuple(List.of(function.apply(element.ref()), position.ref()));
    return new Expr.Sort(
        new Expr.For(element, position, bag, new Expr.Singleton(row)),
        List.of(new Expr.SortKey(1, false)),
        0,
        OptionalLong.empty());
  }

  private static Expr withField(Expr tuple, int index, UnaryOperator<Expr> function) {
    List<String> names = ((Type.Tuple) tuple.type()).names();
    List<Expr> fields = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      fields.add(i == index ? function.apply(Exprs.field(tuple, i)) : Exprs.field(tuple, i));
    }
    return Exprs.tuple(names, fields);
  }

  static Expr filter(Expr bag, UnaryOperator<Expr> test) {
    return Exprs.flatMap(bag, x -> Exprs.when(test.apply(x), new Expr.Singleton(x)));
  }

  /** Whether the bag has an element for which the test is true. */
  static Expr any(Expr bag, UnaryOperator<Expr> test) {
    return exists(
        Exprs.flatMap(bag, x -> Exprs.when(test.apply(x), new Expr.Singleton(Exprs.TRUE))));
  }

  static Expr exists(Expr bag) {
    return new Expr.Aggregate(Aggregator.Standard.EXISTS, bag);
  }

  static Expr dedup(Expr bag) {
    Expr keys = map(bag, element -> Exprs.tuple(List.of("key"), List.of(element)));
    return map(new Expr.GroupBy(keys, List.of(0), List.of()), group -> Exprs.field(group, 0));
  }

  /**
   * Sorts tuples of a value and its keys, and gives the values. A key that is a tuple sorts field
   * by field.
   *
   * @param descending the direction of each key
   */
  static Expr sort(Expr rows, List<Boolean> descending) {
    List<Expr.SortKey> keys = new ArrayList<>();
    Expr anyRow = Exprs.absent(rows.elementType());
    for (int i = 0; i < descending.size(); i++) {
      for (int n = scalars(Exprs.field(anyRow, i + 1)).size(); n > 0; n--) {
        keys.add(new Expr.SortKey(keys.size() + 1, descending.get(i)));
      }
    }
    Expr flat =
        map(
            rows,
            row -> {
              List<Expr> fields = new ArrayList<>(List.of(Exprs.field(row, 0)));
              for (int i = 1; i <= descending.size(); i++) {
                fields.addAll(scalars(Exprs.field(row, i)));
              }
              return Exprs.tuple(fields);
            });
    return new Expr.Sort(flat, keys, 0, OptionalLong.empty());
  }

  /** The scalars in a value that holds no bag, in order. */
  static List<Expr> scalars(Expr value) {
    if (!(value.type() instanceof Type.Tuple tuple)) {
      return List.of(value);
    }
    List<Expr> scalars = new ArrayList<>();
    for (int i = 0; i < tuple.fields().size(); i++) {
      scalars.addAll(scalars(Exprs.field(value, i)));
    }
    return scalars;
  }
}
