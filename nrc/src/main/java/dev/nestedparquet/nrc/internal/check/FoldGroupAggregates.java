package dev.nestedparquet.nrc.internal.check;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Aggregator.Standard;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Exprs;
import dev.nestedparquet.nrc.internal.core.Fallibility;
import dev.nestedparquet.nrc.internal.core.Trees;
import dev.nestedparquet.nrc.internal.core.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Moves the aggregates of a group into the grouping itself, and drops the bags that nothing reads
 * any more. So a group that is only aggregated is never built:
 *
 * <pre>
 * for g in group[k; vs := collect(v)](rows) union {(g.k, sum(for v in g.vs union {v * 2}))}
 * for g in group[k; s := sum(w)](for r in rows union {(r.k, w := r.v * 2)}) union {(g.k, g.s)}
 * </pre>
 *
 * <p>A reduction is computed for every group, so one that may fail is not moved out of a branch.
 */
final class FoldGroupAggregates {
  /**
   * A filter is repeated in the value that it guards, so without a bound a column could double in
   * size with each subquery.
   */
  private static final int MAX_COLUMN_SIZE = 300;

  /** The values of the rows that pass a filter. Both are expressions over {@link #row}. */
  private record Column(Expr filter, Expr value) {}

  /** A reduction of the new grouping, and the variable that stands for it meanwhile. */
  private record Output(Aggregator aggregator, Column column, Variable standIn) {}

  private final Variable group;
  private final Expr.GroupBy grouping;
  private final Variable row;
  private final Set<Variable> boundInBody = new HashSet<>();
  private final List<Output> outputs = new ArrayList<>();

  private FoldGroupAggregates(Expr.For loop, Expr.GroupBy grouping) {
    this.group = loop.variable();
    this.grouping = grouping;
    this.row = new Variable("row", grouping.source().elementType());
    Trees.forEach(loop, node -> boundInBody.addAll(Trees.binders(node)));
  }

  static Expr apply(Expr expr) {
    return expr instanceof Expr.For loop
            && loop.source() instanceof Expr.GroupBy grouping
            && grouping.reductions().stream()
                .anyMatch(reduction -> reduction.aggregator() == Standard.COLLECT)
        ? new FoldGroupAggregates(loop, grouping).fold(loop.body())
        : expr;
  }

  private Expr fold(Expr oldBody) {
    Expr body = rewrite(oldBody, false);
    int keyCount = grouping.keys().size();
    List<Expr> columns = new ArrayList<>();
    grouping.keys().forEach(key -> columns.add(Exprs.field(row.ref(), key)));
    Set<Variable> used = Trees.freeVariables(body);
    outputs.removeIf(output -> !used.contains(output.standIn()));
    List<Expr.Reduction> reductions = new ArrayList<>();
    for (Output output : outputs) {
      Column column = output.column();
      reductions.add(
          new Expr.Reduction(
              output.aggregator() + "_" + (reductions.size() + 1),
              output.aggregator(),
              index(columns, column.value()),
              column.filter().equals(Exprs.TRUE) ? null : index(columns, column.filter())));
    }
    Expr projection = Exprs.tuple(columns);
    Expr rows = Bags.map(grouping.source(), r -> bind(Trees.copy(projection), row, r));
    Expr folded = new Expr.GroupBy(rows, Groupings.leading(keyCount), reductions);

    Variable result = new Variable(group.name(), folded.elementType());
    Map<Variable, Expr> values = new HashMap<>(Map.of(group, result.ref()));
    for (int i = 0; i < outputs.size(); i++) {
      values.put(outputs.get(i).standIn(), Exprs.field(result.ref(), keyCount + i));
    }
    return new Expr.For(result, null, folded, Trees.substitute(body, values));
  }

  private static int index(List<Expr> columns, Expr column) {
    if (!columns.contains(column)) {
      columns.add(column);
    }
    return columns.indexOf(column);
  }

  /** Replaces what reads the group's bags by outputs, and leaves only the reads of its keys. */
  private Expr rewrite(Expr expr, boolean inBranch) {
    if (expr instanceof Expr.Aggregate aggregate) {
      Expr folded = aggregate(aggregate.aggregator(), aggregate.bag(), inBranch);
      if (folded != null) {
        return folded;
      }
    } else if (expr instanceof Expr.Field field && field.tuple().equals(group.ref())) {
      Expr.Reduction reduction = reduction(field);
      return reduction == null ? expr : output(reduction.aggregator(), column(reduction));
    } else if (expr.equals(group.ref())) {
      Type.Tuple type = (Type.Tuple) group.type();
      List<Expr> fields = new ArrayList<>();
      for (int i = 0; i < type.fields().size(); i++) {
        fields.add(rewrite(Exprs.field(expr, i), inBranch));
      }
      return new Expr.MakeTuple(fields, type);
    }
    List<Expr> children = new ArrayList<>();
    for (Expr child : Trees.children(expr)) {
      children.add(rewrite(child, inBranch || (!children.isEmpty() && Fallibility.branches(expr))));
    }
    return Trees.rebuild(expr, children, Trees.binders(expr));
  }

  /** The aggregate in terms of new outputs, or null if it cannot be moved. */
  private @Nullable Expr aggregate(Aggregator aggregator, Expr bag, boolean inBranch) {
    if (bag instanceof Expr.Union union) {
      return aggregateParts(aggregator, union, inBranch);
    }
    Column column = column(bag);
    if (column != null) {
      boolean ignoresValues = aggregator == Standard.COUNT || aggregator == Standard.EXISTS;
      return reduce(
          aggregator, ignoresValues ? new Column(column.filter(), Exprs.TRUE) : column, inBranch);
    }
    // Each row gives a bag: aggregate that, and then the partial results.
    if (bag instanceof Expr.For loop && isDecomposable(aggregator, bag.elementType())) {
      Column source = column(loop.source());
      Expr body = source == null ? null : overRow(loop, source);
      if (source != null && body != null) {
        Expr partial = guard(source.filter(), new Expr.Aggregate(aggregator, body));
        return aggregator == Standard.EXISTS
            ? reduce(aggregator, new Column(partial, Exprs.TRUE), inBranch)
            : reduce(
                aggregator == Standard.COUNT ? Standard.SUM : aggregator,
                new Column(Exprs.TRUE, partial),
                inBranch);
      }
    }
    return null;
  }

  private static boolean isDecomposable(Aggregator aggregator, Type element) {
    return aggregator != Standard.AVG
        && !(aggregator == Standard.SUM && element instanceof Type.Decimal);
  }

  /** An aggregate over both sides of a co-group, as in {@code sum(x ++ y)}. */
  private @Nullable Expr aggregateParts(Aggregator aggregator, Expr.Union bag, boolean inBranch) {
    Builtin merge =
        Map.<Aggregator, Builtin>of(
                Standard.COUNT, Builtin.ADD,
                Standard.SUM, Builtin.ADD,
                Standard.EXISTS, Builtin.OR,
                Standard.MIN, Builtin.LEAST,
                Standard.MAX, Builtin.GREATEST)
            .get(aggregator);
    if (merge == null
        || bag.parts().size() != 2
        || !isDecomposable(aggregator, bag.elementType())) {
      return null;
    }
    Expr left = aggregate(aggregator, bag.parts().get(0), inBranch);
    Expr right = aggregate(aggregator, bag.parts().get(1), inBranch);
    return left == null || right == null
        ? null
        : new Expr.Call(merge, List.of(left, right), left.type());
  }

  private @Nullable Expr reduce(Aggregator aggregator, Column column, boolean inBranch) {
    if (!inBranch || existing(aggregator, column) != null) {
      return output(aggregator, column);
    } else if (Fallibility.mayFail(column.filter()) || Fallibility.mayFail(column.value())) {
      return null;
    } else if (!Fallibility.mayFail(aggregator, column.value().type())) {
      return output(aggregator, column);
    } else if (aggregator == Standard.SUM && column.value().type() == Primitive.INT) {
      // Summed as decimals, ints cannot overflow. Only the cast back can, and it stays in the
      // branch.
      Expr exact = new Expr.Cast(column.value(), Types.INT_AS_DECIMAL);
      return new Expr.Cast(output(aggregator, new Column(column.filter(), exact)), Primitive.INT);
    }
    return null;
  }

  private Expr output(Aggregator aggregator, Column column) {
    Output output = existing(aggregator, column);
    if (output == null) {
      Type type = aggregator.resultType(column.value().type());
      output = new Output(aggregator, column, new Variable("output", type));
      outputs.add(output);
    }
    return output.standIn().ref();
  }

  private @Nullable Output existing(Aggregator aggregator, Column column) {
    return outputs.stream()
        .filter(output -> output.aggregator().equals(aggregator))
        .filter(output -> Trees.equivalent(output.column().filter(), column.filter()))
        .filter(output -> Trees.equivalent(output.column().value(), column.value()))
        .findFirst()
        .orElse(null);
  }

  /** The bag as a column, if it has at most one element for each row of the group. */
  private @Nullable Column column(Expr bag) {
    if (bag instanceof Expr.Field field && field.tuple().equals(group.ref())) {
      Expr.Reduction reduction = reduction(field);
      return reduction != null && reduction.aggregator() == Standard.COLLECT
          ? column(reduction)
          : null;
    } else if (bag instanceof Expr.For loop) {
      Column source = column(loop.source());
      Expr body = source == null ? null : overRow(loop, source);
      Column inner = body == null ? null : atMostOne(body);
      return source == null || inner == null ? null : restrict(source.filter(), inner);
    }
    return null;
  }

  private Column column(Expr.Reduction reduction) {
    Integer filter = reduction.filter();
    return new Column(
        filter == null ? Exprs.TRUE : Exprs.field(row.ref(), filter),
        Exprs.field(row.ref(), reduction.value()));
  }

  /** The reduction that a field of the group reads, or null for a key. */
  private Expr.@Nullable Reduction reduction(Expr.Field field) {
    int index = field.index() - grouping.keys().size();
    return index < 0 ? null : grouping.reductions().get(index);
  }

  /** The loop's body over {@link #row}, or null if it needs more than the row and outer values. */
  private @Nullable Expr overRow(Expr.For loop, Column source) {
    Expr body =
        Trees.rewriteUp(
            loop.body(),
            node ->
                node instanceof Expr.Field field
                        && field.tuple().equals(group.ref())
                        && reduction(field) == null
                    ? Exprs.field(row.ref(), grouping.keys().get(field.index()))
                    : node);
    Expr bound =
        Exprs.isPath(source.value())
            ? bind(body, loop.variable(), source.value())
            : new Expr.Let(loop.variable(), source.value(), body);
    return Trees.freeVariables(bound).stream().anyMatch(boundInBody::contains) ? null : bound;
  }

  private static @Nullable Column atMostOne(Expr bag) {
    if (bag instanceof Expr.Singleton one) {
      return new Column(Exprs.TRUE, one.element());
    } else if (bag instanceof Expr.If choice && choice.otherwise() instanceof Expr.Empty) {
      Column inner = atMostOne(choice.then());
      return inner == null ? null : restrict(choice.condition(), inner);
    } else if (bag instanceof Expr.Let let) {
      Column inner = atMostOne(let.body());
      return inner == null
          ? null
          : new Column(under(let, inner.filter()), under(let, inner.value()));
    }
    return null;
  }

  private static Expr under(Expr.Let let, Expr body) {
    return Trees.freeVariables(body).contains(let.variable())
        ? Trees.copy(new Expr.Let(let.variable(), let.value(), body))
        : body;
  }

  private static @Nullable Column restrict(Expr condition, Column column) {
    if (size(condition) + size(column.filter()) + size(column.value()) > MAX_COLUMN_SIZE) {
      return null;
    }
    return new Column(
        column.filter().equals(Exprs.TRUE) ? condition : guard(condition, column.filter()),
        Fallibility.mayFail(column.value()) ? guard(condition, column.value()) : column.value());
  }

  private static int size(Expr expr) {
    return 1 + Trees.children(expr).stream().mapToInt(FoldGroupAggregates::size).sum();
  }

  /** The value where the condition is true, and otherwise null. */
  private static Expr guard(Expr condition, Expr value) {
    return condition.equals(Exprs.TRUE)
        ? value
        : new Expr.If(Trees.copy(condition), value, Exprs.absent(value.type()));
  }

  /** Puts a value that is free to repeat in a variable's place. */
  private static Expr bind(Expr body, Variable variable, Expr value) {
    return Trees.rewriteUp(
        body,
        node -> {
          if (node instanceof Expr.Field field) {
            return Exprs.field(field.tuple(), field.index());
          }
          return node.equals(variable.ref()) ? value : node;
        });
  }
}
