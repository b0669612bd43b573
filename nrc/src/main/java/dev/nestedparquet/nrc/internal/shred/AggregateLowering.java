package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.core.Expr;
import dev.nestedparquet.nrc.internal.core.Variable;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lowers what works on whole bags: aggregates, {@code get}, grouping and sorting. */
final class AggregateLowering {
  private final ExprLowering lowering;

  AggregateLowering(ExprLowering lowering) {
    this.lowering = lowering;
  }

  /** An aggregate of an inner bag: one group per label, joined back so that empty bags count. */
  Value reduce(Aggregator aggregator, Value.Bag bag, Frame frame, RowTerm guard) {
    LabelDomain domain = new LabelDomain(lowering, frame, guard, bag);
    Rows rows = domain.rows(bag);
    Frame inner = Frame.of(rows);
    Map<Column, Reduction> reductions = new LinkedHashMap<>();
    Value value =
        aggregator == Aggregator.Standard.SUM && bag.type().element() == Type.Primitive.INT
            ? deferredSum(ValueFactory.term(rows.element()), reductions)
            : reduction(
                aggregator.toString(),
                aggregator,
                rows.element(),
                RowTerms.TRUE,
                inner,
                reductions);
    Plan groups = new Plan.Aggregate(inner.plan(), domain.label(), List.of(), reductions);
    frame.lookUp(domain.close(groups), domain.label(), domain.key());
    return value;
  }

  /**
   * A sum of ints whose overflow is raised where the sum is read. The grouping itself then cannot
   * fail, so {@link EliminateDomain} may compute it for further labels.
   */
  private static Value deferredSum(RowTerm element, Map<Column, Reduction> reductions) {
    RowTerm zero = RowTerms.integer(0);
    Column sum = new Column("sum", Type.Primitive.INT);
    Column count = new Column("count", Type.Primitive.INT);
    reductions.put(sum, Reduction.of(Reduction.Kind.TRY_SUM, RowTerms.coalesce(element, zero)));
    reductions.put(count, Reduction.of(Reduction.Kind.COUNT));
    RowTerm message = new RowTerm.Literal("int overflow in sum", Type.Primitive.STRING);
    RowTerm failure = RowTerms.special(RowTerm.Form.FAIL, Type.Primitive.INT, message);
    return new Value.Scalar(
        RowTerms.coalesce(sum, RowTerms.choose(RowTerms.notNull(count), failure, zero)));
  }

  /** Adds the reduction of the elements where {@code filter} is true, and gives its value. */
  private Value reduction(
      String name,
      Aggregator aggregator,
      Value element,
      RowTerm filter,
      Frame frame,
      Map<Column, Reduction> reductions) {
    if (aggregator == Aggregator.Standard.COUNT || aggregator == Aggregator.Standard.EXISTS) {
      Column count = new Column(name, Type.Primitive.INT);
      reductions.put(
          count,
          filter.equals(RowTerms.TRUE)
              ? Reduction.of(Reduction.Kind.COUNT)
              : Reduction.of(Reduction.Kind.COUNT, RowTerms.when(filter, RowTerms.TRUE)));
      RowTerm total = RowTerms.coalesce(count, RowTerms.integer(0));
      return new Value.Scalar(
          aggregator == Aggregator.Standard.COUNT
              ? total
              : RowTerms.test(Builtin.GREATER, total, RowTerms.integer(0)));
    }
    Column result = new Column(name, aggregator.resultType(element.type()));
    RowTerm argument = RowTerms.when(filter, Nesting.nest(lowering, element, frame));
    if (aggregator instanceof Aggregator.User user) {
      reductions.put(
          result, new Reduction(Reduction.Kind.USER, List.of(argument), user.function()));
      return ValueFactory.unpack(
          RowTerms.coalesce(result, constant(user.function().zero(), result.type())), null);
    }
    Reduction.Kind kind = Reduction.Kind.valueOf(((Aggregator.Standard) aggregator).name());
    reductions.put(result, Reduction.of(kind, argument));
    if (kind != Reduction.Kind.SUM && kind != Reduction.Kind.PRODUCT) {
      return new Value.Scalar(result);
    }
    return new Value.Scalar(
        RowTerms.coalesce(result, number(kind == Reduction.Kind.SUM ? 0 : 1, result.type())));
  }

  private static RowTerm number(long value, Type type) {
    if (type instanceof Type.Decimal) {
      return new RowTerm.Literal(BigDecimal.valueOf(value), type);
    }
    return type == Type.Primitive.REAL
        ? new RowTerm.Literal((double) value, type)
        : RowTerms.integer(value);
  }

  private static RowTerm constant(@Nullable Object value, Type type) {
    if (!(type instanceof Type.Tuple tuple && value instanceof List<?> values)) {
      return new RowTerm.Literal(value, type);
    }
    List<RowTerm> fields = new ArrayList<>();
    tuple.fields().forEach(field -> fields.add(constant(values.get(fields.size()), field.type())));
    return new RowTerm.Special(RowTerm.Form.STRUCT, fields, type);
  }

  /** The only element of an inner bag. */
  Value only(Value.Bag bag, Frame frame, RowTerm guard) {
    LabelDomain domain = new LabelDomain(lowering, frame, guard, bag);
    Rows rows = domain.rows(bag);
    Map<Column, Column> copies = ValueFactory.copies(rows.element().columns());
    Column count = new Column("count", Type.Primitive.INT);
    Plan single;
    if (lowering.keys().isUnique(rows.plan(), domain.label())) {
      Map<Column, RowTerm> values = new LinkedHashMap<>();
      domain.label().forEach(column -> values.put(column, column));
      copies.forEach((column, copy) -> values.put(copy, column));
      values.put(count, RowTerms.integer(1));
      single = new Plan.Project(rows.plan(), values);
    } else {
      Map<Column, Reduction> reductions = new LinkedHashMap<>();
      copies.forEach(
          (column, copy) -> reductions.put(copy, Reduction.of(Reduction.Kind.ANY, column)));
      reductions.put(count, Reduction.of(Reduction.Kind.COUNT));
      single = new Plan.Aggregate(rows.plan(), domain.label(), List.of(), reductions);
    }
    frame.lookUp(domain.close(single), domain.label(), domain.key());
    RowTerm found = RowTerms.isTrue(RowTerms.test(Builtin.EQUAL, count, RowTerms.integer(1)));
    return ValueFactory.choose(
        found, rows.element().rename(copies), ValueFactory.absent(bag.type().element()));
  }

  /** Groups by the frame's label and the keys, which together label a group's collected rows. */
  Rows group(Expr.GroupBy groupBy, Map<Variable, Value> environment, Frame frame) {
    List<Column> label = frame.label().orElseThrow();
    List<Column> carried =
        frame.plan().columns().stream().filter(column -> !label.contains(column)).toList();
    Rows rows = lowering.generate(groupBy.source(), environment, frame);
    Frame inner = Frame.of(rows);
    Value.Tuple row = (Value.Tuple) rows.element();
    Set<Column> keys = new LinkedHashSet<>(label);
    List<Value> fields = new ArrayList<>();
    for (int index : groupBy.keys()) {
      fields.add(
          ValueFactory.mapScalars(
              row.fields().get(index),
              row.type().fields().get(index).name(),
              (name, term) -> {
                if (term instanceof RowTerm.Literal || carried.contains(term)) {
                  return term;
                }
                Column key = inner.column(name, term);
                keys.add(key);
                return key;
              }));
    }
    List<Column> groupLabel = List.copyOf(keys);
    Map<Column, Reduction> reductions = new LinkedHashMap<>();
    for (Expr.Reduction reduction : groupBy.reductions()) {
      Value element = row.fields().get(reduction.value());
      Integer filterField = reduction.filter();
      RowTerm filter =
          filterField == null ? RowTerms.TRUE : ValueFactory.term(row.fields().get(filterField));
      if (reduction.aggregator() == Aggregator.Standard.COLLECT) {
        lowering.pinOrigins(inner.plan(), groupLabel);
        Rows members = new Rows(inner.where(filter).plan(), element, null);
        fields.add(
            Value.Bag.of(
                Type.bag(element.type()),
                new BagSource.Dictionary(members, groupLabel, List.copyOf(groupLabel))));
      } else {
        fields.add(
            reduction(
                reduction.name(), reduction.aggregator(), element, filter, inner, reductions));
      }
    }
    return new Rows(
        new Plan.Aggregate(inner.plan(), groupLabel, carried, reductions),
        new Value.Tuple((Type.Tuple) groupBy.elementType(), RowTerms.TRUE, fields),
        null);
  }

  /** Ranks the elements within each of the frame's labels. */
  Rows sort(Expr.Sort sort, Map<Variable, Value> environment, Frame frame) {
    List<Column> label = frame.label().orElseThrow();
    Rows rows = lowering.generate(sort.source(), environment, frame);
    Frame inner = Frame.of(rows);
    Value.Tuple row = (Value.Tuple) rows.element();
    Value element = row.fields().get(sort.value());
    Set<Column> decided = new HashSet<>(label);
    List<Plan.SortKey> order = new ArrayList<>();
    for (Expr.SortKey key : sort.keys()) {
      Column column = inner.column("order", ValueFactory.term(row.fields().get(key.field())));
      decided.add(column);
      order.add(new Plan.SortKey(column, key.descending()));
    }
    // Ties must fall the same way each time that the plan is computed.
    for (Column column : lowering.keys().of(rows.plan()).orElse(List.copyOf(element.columns()))) {
      if (column.role() != Column.Role.SPLIT && decided.add(column)) {
        order.add(new Plan.SortKey(column, false));
      }
    }
    Column position = new Column("position", Type.Primitive.INT);
    Plan ranked = new Plan.Rank(inner.plan(), label, order, position, sort.limit());
    return new Rows(ranked, element, new Rows.Order(position, order));
  }
}
