package dev.nestedparquet.nrc.testing.eval;

import static java.util.Objects.requireNonNull;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.CoreProgram;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program by following its definition: nested loops over lists, with no optimization. Values
 * have the Java classes that {@link Type} lists. Every let and assignment is computed, used or not,
 * so where this succeeds a compiled program must succeed too.
 */
public final class Interpreter {
  private static final long MAX_STEPS = 100_000;

  private final Map<String, ? extends List<?>> inputs;
  private final Map<String, Object> read = new HashMap<>();
  private final Map<Variable, @Nullable Object> variables = new HashMap<>();

  private Interpreter(Map<String, ? extends List<?>> inputs) {
    this.inputs = inputs;
  }

  /**
   * Gives the rows of the program's result, each a list of its fields.
   *
   * @param inputs the elements of each input; a null list in them reads as an empty bag
   * @throws ArithmeticException on overflow
   */
  public static List<Object> run(CoreProgram program, Map<String, ? extends List<?>> inputs) {
    Interpreter interpreter = new Interpreter(inputs);
    for (CoreProgram.Assignment assignment : program.assignments()) {
      interpreter.variables.put(assignment.variable(), interpreter.value(assignment.value()));
    }
    Type.Tuple columns = (Type.Tuple) program.result().elementType();
    List<Object> nulls = Collections.nCopies(columns.fields().size(), null);
    List<Object> rows = new ArrayList<>();
    for (Object row : interpreter.bag(program.result())) {
      rows.add(row == null ? requireNonNull(withBags(nulls, columns)) : row);
    }
    return rows;
  }

  /** The value with an empty bag wherever its type has a bag and it has null. */
  private static @Nullable Object withBags(@Nullable Object value, Type type) {
    if (value == null) {
      return type instanceof Type.Bag ? List.of() : null;
    } else if (!type.holdsBag()) {
      return value;
    }
    List<@Nullable Object> parts = new ArrayList<>();
    for (Object part : (List<?>) value) {
      parts.add(
          withBags(
              part,
              type instanceof Type.Bag bag
                  ? bag.element()
                  : ((Type.Tuple) type).fields().get(parts.size()).type()));
    }
    return parts;
  }

  private @Nullable Object value(Expr expr) {
    if (expr instanceof Expr.Literal e) {
      return e.value();
    } else if (expr instanceof Expr.Ref e) {
      return variables.get(e.variable());
    } else if (expr instanceof Expr.Input e) {
      return read.computeIfAbsent(
          e.name(), name -> withBags(requireNonNull(inputs.get(name), name), e.type()));
    } else if (expr instanceof Expr.MakeTuple e) {
      return values(e.values());
    } else if (expr instanceof Expr.Field e) {
      Object tuple = value(e.tuple());
      return tuple == null ? withBags(null, e.type()) : field(tuple, e.index());
    } else if (expr instanceof Expr.Call e) {
      return call(e);
    } else if (expr instanceof Expr.UserCall e) {
      List<Object> arguments = values(e.arguments());
      return arguments.contains(null) ? null : e.function().body().apply(arguments);
    } else if (expr instanceof Expr.EngineCall e) {
      List<Object> arguments = values(e.arguments());
      return arguments.contains(null)
          ? withBags(null, e.type())
          : ((StandInEngine.StandIn) e.function()).body().apply(arguments);
    } else if (expr instanceof Expr.Element e) {
      List<?> elements = bag(e.list());
      return value(e.index()) instanceof Long i && i >= 0 && i < elements.size()
          ? elements.get(i.intValue())
          : withBags(null, e.type());
    } else if (expr instanceof Expr.Cast e) {
      Object value = value(e.value());
      return value == null ? null : Casts.cast(value, e.type());
    } else if (expr instanceof Expr.If e) {
      return value(holds(e.condition()) ? e.then() : e.otherwise());
    } else if (expr instanceof Expr.Let e) {
      variables.put(e.variable(), value(e.value()));
      return value(e.body());
    } else if (expr instanceof Expr.Get e) {
      List<?> elements = bag(e.bag());
      return elements.size() == 1 ? elements.get(0) : withBags(null, e.type());
    } else if (expr instanceof Expr.Aggregate e) {
      return AggregateFunctions.apply(e.aggregator(), bag(e.bag()), e.type());
    } else if (expr instanceof Expr.Repeat e) {
      return repeat(e);
    }
    return build(expr);
  }

  private List<?> build(Expr expr) {
    if (expr instanceof Expr.Empty) {
      return List.of();
    } else if (expr instanceof Expr.Singleton e) {
      return Collections.singletonList(value(e.element()));
    } else if (expr instanceof Expr.MakeList e) {
      return values(e.elements());
    } else if (expr instanceof Expr.Take e) {
      long count = value(e.count()) instanceof Long n ? Math.max(0, n) : 0;
      return bag(e.list()).stream().limit(count).toList();
    } else if (expr instanceof Expr.Small e) {
      return bag(e.bag());
    } else if (expr instanceof Expr.Range e) {
      return value(e.count()) instanceof Long n
          ? LongStream.range(0, n).boxed().toList()
          : List.of();
    } else if (expr instanceof Expr.GroupBy e) {
      return group(e);
    } else if (expr instanceof Expr.Sort e) {
      return sort(e);
    } else if (expr instanceof Expr.Union e) {
      return e.parts().stream().flatMap(part -> bag(part).stream()).toList();
    }
    return loop((Expr.For) expr);
  }

  private List<?> loop(Expr.For loop) {
    List<@Nullable Object> elements = new ArrayList<>();
    long position = 0;
    for (Object element : bag(loop.source())) {
      variables.put(loop.variable(), element);
      if (loop.position() != null) {
        variables.put(loop.position(), position++);
      }
      elements.addAll(bag(loop.body()));
    }
    return elements;
  }

  private @Nullable Object call(Expr.Call call) {
    Builtin function = call.function();
    List<Expr> arguments = call.arguments();
    return switch (function) {
      case AND, OR -> connective(function == Builtin.OR, arguments.get(0), arguments.get(1));
      case COALESCE -> coalesce(arguments);
      case IS_NULL -> value(arguments.get(0)) == null;
      case LEAST, GREATEST -> {
        List<Object> present = values(arguments).stream().filter(x -> x != null).toList();
        Comparator<Object> order = ValueOrder::compare;
        yield present.stream()
            .min(function == Builtin.LEAST ? order : order.reversed())
            .orElse(null);
      }
      default -> {
        List<Object> values = values(arguments);
        yield values.contains(null)
            ? withBags(null, call.type())
            : ScalarFunctions.apply(function, values, call.type());
      }
    };
  }

  /** Three-valued logic, where one side with the {@code deciding} value settles the result. */
  private @Nullable Object connective(Boolean deciding, Expr left, Expr right) {
    Object first = value(left);
    if (deciding.equals(first)) {
      return deciding;
    }
    Object second = value(right);
    return first != null || deciding.equals(second) ? second : null;
  }

  private @Nullable Object coalesce(List<Expr> arguments) {
    for (Expr argument : arguments) {
      Object value = value(argument);
      if (value != null) {
        return value;
      }
    }
    return null;
  }

  private List<?> group(Expr.GroupBy group) {
    Map<List<?>, List<Object>> groups = new TreeMap<>(ValueOrder::compare);
    for (Object row : bag(group.source())) {
      List<?> key = group.keys().stream().map(index -> field(row, index)).toList();
      groups.computeIfAbsent(key, k -> new ArrayList<>()).add(row);
    }
    List<Type.Field> columns = ((Type.Tuple) group.elementType()).fields();
    List<Object> result = new ArrayList<>();
    groups.forEach(
        (key, rows) -> {
          List<@Nullable Object> fields = new ArrayList<>(key);
          for (Expr.Reduction reduction : group.reductions()) {
            Integer filter = reduction.filter();
            List<?> values =
                rows.stream()
                    .filter(row -> filter == null || isTrue(field(row, filter)))
                    .map(row -> field(row, reduction.value()))
                    .toList();
            Type type = columns.get(fields.size()).type();
            fields.add(AggregateFunctions.apply(reduction.aggregator(), values, type));
          }
          result.add(fields);
        });
    return result;
  }

  private List<?> sort(Expr.Sort sort) {
    Comparator<Object> order =
        (left, right) -> {
          for (Expr.SortKey key : sort.keys()) {
            int sign = ValueOrder.compare(field(left, key.field()), field(right, key.field()));
            if (sign != 0) {
              return key.descending() ? -sign : sign;
            }
          }
          return 0;
        };
    return bag(sort.source()).stream()
        .sorted(order)
        .limit(sort.limit().orElse(Long.MAX_VALUE))
        .map(row -> field(row, sort.value()))
        .toList();
  }

  private @Nullable Object repeat(Expr.Repeat loop) {
    variables.put(loop.state(), value(loop.start()));
    long limit = loop.limit().orElse(Long.MAX_VALUE);
    for (long steps = 0; steps < limit && holds(loop.condition()); steps++) {
      if (steps == MAX_STEPS && loop.limit().isEmpty()) {
        throw new IllegalStateException("A loop did not end within " + MAX_STEPS + " steps");
      }
      variables.put(loop.state(), value(loop.step()));
    }
    return variables.get(loop.state());
  }

  private List<Object> values(List<Expr> exprs) {
    List<Object> values = new ArrayList<>();
    for (Expr expr : exprs) {
      values.add(value(expr));
    }
    return values;
  }

  private List<?> bag(Expr expr) {
    return (List<?>) requireNonNull(value(expr));
  }

  private boolean holds(Expr condition) {
    return isTrue(value(condition));
  }

  private static boolean isTrue(@Nullable Object value) {
    return value instanceof Boolean truth && truth;
  }

  private static @Nullable Object field(@Nullable Object tuple, int index) {
    return tuple == null ? null : ((List<?>) tuple).get(index);
  }
}
