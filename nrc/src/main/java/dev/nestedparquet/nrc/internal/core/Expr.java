package dev.nestedparquet.nrc.internal.core;

import dev.nestedparquet.nrc.ScalarFunction;
import dev.nestedparquet.nrc.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A typed expression of the core calculus. The rest of the language is spelt in these forms:
 *
 * <pre>
 * select h from x in b where c     For(x, b, If(c, Singleton(h), empty))
 * some q : c                       Aggregate(EXISTS, for q if c {true})
 * all q : c                        not Aggregate(EXISTS, for q if not coalesce(c, false) {true})
 * member, intersect, minus         EXISTS over an equality
 * dedup, distinct                  GroupBy with keys only
 * sumBy, groupBy, group by         GroupBy; a group that is only aggregated has no COLLECT
 * co-group                         GroupBy over a Union, with reductions filtered by side
 * first(b)                         Get of a Sort with limit 1, or the Element at 0
 * lookup(m, k)                     Get of the values whose key equals k
 * limit e, not a constant          Take of a Sort; a Repeat whose state counts down
 * patterns, def                    Let and Field; each call has its own copy of the body
 * parameters                       Literal
 * </pre>
 *
 * <p>Types that meet are equal, in order too: both branches of an {@link If}, the elements of a
 * {@link Union}, the start and step of a {@link Repeat}. The front end inserts every conversion.
 *
 * <p>A failure, such as an overflow, must not come from the untaken branch of an {@link If} or from
 * the body of a {@link For} over no elements. A value that is never used need not be computed.
 */
public sealed interface Expr {
  Type type();

  /** The element type of this expression, which must be a bag. */
  default Type elementType() {
    return ((Type.Bag) type()).element();
  }

  /** A scalar in the Java class that {@link Type} lists, or a null scalar or null tuple. */
  record Literal(@Nullable Object value, Type type) implements Expr {}

  /** A variable bound by an enclosing expression, or by an earlier assignment. */
  record Ref(Variable variable) implements Expr {
    @Override
    public Type type() {
      return variable.type();
    }
  }

  /** A named input of the program. */
  record Input(String name, Type type) implements Expr {}

  /** A tuple that is not null, with one value for each field of its type. */
  record MakeTuple(List<Expr> values, Type.Tuple type) implements Expr {
    public MakeTuple {
      values = List.copyOf(values);
    }
  }

  /** A tuple's field. Of a null tuple it is null, or an empty bag. */
  record Field(Expr tuple, int index) implements Expr {
    public String name() {
      return ((Type.Tuple) tuple.type()).fields().get(index).name();
    }

    @Override
    public Type type() {
      return ((Type.Tuple) tuple.type()).fields().get(index).type();
    }
  }

  /** A built-in operator or function. */
  record Call(Builtin function, List<Expr> arguments, Type type) implements Expr {
    public Call {
      arguments = List.copyOf(arguments);
    }
  }

  /** A Java function, on arguments of exactly its parameter types. */
  record UserCall(ScalarFunction function, List<Expr> arguments) implements Expr {
    public UserCall {
      arguments = List.copyOf(arguments);
    }

    @Override
    public Type type() {
      return function.result();
    }
  }

  /** A function of the engine. It may take and give any type, and may fail. */
  record EngineCall(EngineFunctions.Resolved function, List<Expr> arguments) implements Expr {
    public EngineCall {
      arguments = List.copyOf(arguments);
    }

    @Override
    public Type type() {
      return function.result();
    }
  }

  /**
   * One scalar type to another, as Spark's ANSI cast does it in the time zone UTC. But {@link
   * ValueText} reads decimals, dates and timestamps, and NaN and the infinities fit no decimal.
   */
  record Cast(Expr value, Type type) implements Expr {}

  /** A choice between values of any one type. A null condition is false. */
  record If(Expr condition, Expr then, Expr otherwise) implements Expr {
    @Override
    public Type type() {
      return then.type();
    }
  }

  /** Names a value of any type. */
  record Let(Variable variable, Expr value, Expr body) implements Expr {
    @Override
    public Type type() {
      return body.type();
    }
  }

  /** The bag without elements. Its type may be ordered. */
  record Empty(Type.Bag type) implements Expr {}

  /** The bag of one element. */
  record Singleton(Expr element) implements Expr {
    @Override
    public Type.Bag type() {
      return Type.bag(element.type());
    }
  }

  /** The ordered bag of one or more elements of one type. */
  record MakeList(List<Expr> elements) implements Expr {
    public MakeList {
      elements = List.copyOf(elements);
    }

    @Override
    public Type.Bag type() {
      return Type.list(elements.get(0).type());
    }
  }

  /** An ordered bag's element at an index from 0. If there is none it is null, or an empty bag. */
  record Element(Expr list, Expr index) implements Expr {
    @Override
    public Type type() {
      return list.elementType();
    }
  }

  /** The first elements of an ordered bag; none if the count is null or negative. */
  record Take(Expr list, Expr count) implements Expr {
    @Override
    public Type type() {
      return list.type();
    }
  }

  /** All elements of two or more bags, which may be ordered. The result is not. */
  record Union(List<Expr> parts) implements Expr {
    public Union {
      parts = List.copyOf(parts);
    }

    @Override
    public Type.Bag type() {
      return Type.bag(parts.get(0).elementType());
    }
  }

  /**
   * The union of the bag {@code body} over the elements of {@code source}. It has no order.
   *
   * @param position bound to the element's index from 0, if given; the source is then ordered
   */
  record For(Variable variable, @Nullable Variable position, Expr source, Expr body)
      implements Expr {
    @Override
    public Type.Bag type() {
      return Type.bag(body.elementType());
    }
  }

  /** The ints from 0 to {@code count - 1}, in order; none if the count is null or negative. */
  record Range(Expr count) implements Expr {
    @Override
    public Type.Bag type() {
      return Type.list(Type.Primitive.INT);
    }
  }

  /** The bag itself, with a hint that it may be broadcast. */
  record Small(Expr bag) implements Expr {
    @Override
    public Type type() {
      return bag.type();
    }
  }

  /** A bag's only element, of any type. With none or several it is null, or an empty bag. */
  record Get(Expr bag) implements Expr {
    @Override
    public Type type() {
      return bag.elementType();
    }
  }

  /** A whole bag reduced to one value that holds no bag. */
  record Aggregate(Aggregator aggregator, Expr bag) implements Expr {
    @Override
    public Type type() {
      return aggregator.resultType(bag.elementType());
    }
  }

  /**
   * Groups a bag of tuples. Gives one tuple per distinct key: the key fields, then the reductions.
   * An empty source gives an empty bag, even with no keys.
   *
   * @param keys indexes of the source's fields. They hold no bags, but may be tuples. Nulls are
   *     equal here, and a null tuple differs from a tuple of nulls.
   */
  record GroupBy(Expr source, List<Integer> keys, List<Reduction> reductions) implements Expr {
    public GroupBy {
      keys = List.copyOf(keys);
      reductions = List.copyOf(reductions);
    }

    @Override
    public Type.Bag type() {
      List<Type.Field> row = ((Type.Tuple) source.elementType()).fields();
      List<Type.Field> fields = new ArrayList<>();
      keys.forEach(key -> fields.add(row.get(key)));
      for (Reduction reduction : reductions) {
        Type value = row.get(reduction.value()).type();
        fields.add(Type.field(reduction.name(), reduction.aggregator().resultType(value)));
      }
      return Type.bag(new Type.Tuple(fields));
    }
  }

  /**
   * One output of a {@link GroupBy}.
   *
   * @param value the index of the source field that is aggregated
   * @param filter the index of a bool field, if given; only rows where it is true take part
   */
  record Reduction(String name, Aggregator aggregator, int value, @Nullable Integer filter) {}

  /**
   * Sorts a bag of tuples, keeps the first {@code limit}, and gives one field of each as an ordered
   * bag. Ties may come in any order.
   *
   * @param value the index of the field that is given, of any type
   */
  record Sort(Expr source, List<SortKey> keys, int value, OptionalLong limit) implements Expr {
    public Sort {
      keys = List.copyOf(keys);
    }

    @Override
    public Type.Bag type() {
      return Type.list(((Type.Tuple) source.elementType()).fields().get(value).type());
    }
  }

  /** A scalar field to sort on: ascending with nulls first, or descending with nulls last. */
  record SortKey(int field, boolean descending) {}

  /**
   * A loop over a state of any type. While fewer than {@code limit} steps were taken and {@code
   * condition} is true, {@code state} becomes {@code step}. Gives the last state.
   *
   * @param condition the literal {@code true} for a loop without {@code while}
   */
  record Repeat(Variable state, Expr start, Expr condition, Expr step, OptionalLong limit)
      implements Expr {
    @Override
    public Type type() {
      return state.type();
    }
  }
}
