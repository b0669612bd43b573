package dev.nestedparquet.bridge.internal.local;

import static dev.nestedparquet.spark.internal.Scala.list;
import static dev.nestedparquet.spark.internal.Scala.seq;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.spark.internal.Catalyst;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BindReferences;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.MutableProjection;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction;
import org.apache.spark.sql.catalyst.expressions.aggregate.CollectList;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.ImperativeAggregate;
import org.apache.spark.sql.catalyst.expressions.aggregate.NoOp$;

/** Runs Spark's aggregate functions on one buffer row per group. */
final class Buffers {
  /** The state of one group. */
  record Buffer(InternalRow row, List<StructArray> arrays) {}

  private final List<Attribute> columns = new ArrayList<>();
  private final List<ImperativeAggregate> imperative = new ArrayList<>();

  /** For each collected struct: what computes its fields, and the buffer's column for the array. */
  private final List<UnsafeProjection> structs = new ArrayList<>();

  private final List<Integer> arrayColumns = new ArrayList<>();
  private final List<Expression> results;
  private final MutableProjection initial;
  private final MutableProjection update;
  private final JoinedRow joined = new JoinedRow();

  /** Prepares the aggregates in these expressions, for rows with the input's columns. */
  Buffers(List<NamedExpression> expressions, List<Attribute> input) {
    Map<AggregateFunction, Expression> values = new HashMap<>();
    List<Expression> initials = new ArrayList<>();
    List<Expression> updates = new ArrayList<>();
    for (AggregateExpression call : calls(expressions)) {
      AggregateFunction function = call.aggregateFunction();
      if (values.containsKey(function)) {
        continue;
      }
      if (function instanceof CollectList collect
          && collect.child() instanceof CreateNamedStruct struct) {
        Attribute array = Catalyst.attribute("array", collect.dataType(), false);
        structs.add(LocalExec.projection(list(struct.valExprs()), input));
        arrayColumns.add(columns.size());
        columns.add(array);
        initials.add(NoOp$.MODULE$);
        updates.add(NoOp$.MODULE$);
        values.put(function, array);
        continue;
      }
      if (function instanceof DeclarativeAggregate declared) {
        initials.addAll(list(declared.initialValues()));
        updates.addAll(list(declared.updateExpressions()));
        values.put(function, declared.evaluateExpression());
      } else {
        ImperativeAggregate bound =
            ((ImperativeAggregate) bind(function, input))
                .withNewMutableAggBufferOffset(columns.size());
        imperative.add(bound);
        List<Expression> untouched =
            Collections.nCopies(function.aggBufferAttributes().size(), NoOp$.MODULE$);
        initials.addAll(untouched);
        updates.addAll(untouched);
        values.put(function, bound);
      }
      columns.addAll(list(function.aggBufferAttributes()));
    }
    initial = MutableProjection.create(seq(initials), seq(List.of()));
    update = MutableProjection.create(seq(updates), seq(FlatPlans.concat(columns, input)));
    results =
        expressions.stream()
            .map(
                named ->
                    replaceCalls(
                        (Expression) named,
                        call -> Objects.requireNonNull(values.get(call.aggregateFunction()))))
            .toList();
  }

  static List<AggregateExpression> calls(List<NamedExpression> expressions) {
    List<AggregateExpression> calls = new ArrayList<>();
    Deque<Expression> open = new ArrayDeque<>();
    expressions.forEach(named -> open.add((Expression) named));
    while (!open.isEmpty()) {
      Expression next = open.remove();
      if (next instanceof AggregateExpression call) {
        calls.add(call);
      } else {
        open.addAll(list(next.children()));
      }
    }
    return calls;
  }

  static Expression bind(Expression value, List<Attribute> input) {
    return BindReferences.bindReference(
        value,
        org.apache.spark.sql.catalyst.expressions.package$.MODULE$.AttributeSeq(seq(input)),
        false);
  }

  static Expression replaceCalls(
      Expression value, Function<AggregateExpression, Expression> values) {
    return value instanceof AggregateExpression call
        ? values.apply(call)
        : value.mapChildren(child -> replaceCalls(child, values));
  }

  List<Attribute> columns() {
    return columns;
  }

  /** The expressions, over a row that starts with a buffer's columns. */
  List<Expression> results() {
    return results;
  }

  Buffer create() {
    return new Buffer(
        new SpecificInternalRow(seq(columns.stream().map(Attribute::dataType).toList())),
        structs.stream().map(unused -> new StructArray()).toList());
  }

  void reset(Buffer buffer) {
    initial.target(buffer.row).apply(InternalRow.empty());
    for (int i = 0; i < imperative.size(); i++) {
      imperative.get(i).initialize(buffer.row);
    }
    for (int i = 0; i < structs.size(); i++) {
      buffer.arrays.get(i).clear();
    }
  }

  void update(Buffer buffer, InternalRow row) {
    if (structs.size() < columns.size()) {
      update.target(buffer.row).apply(joined.apply(buffer.row, row));
    }
    for (int i = 0; i < imperative.size(); i++) {
      imperative.get(i).update(buffer.row, row);
    }
    for (int i = 0; i < structs.size(); i++) {
      buffer.arrays.get(i).add(structs.get(i).apply(row));
    }
  }

  /** The buffer's columns, once it has seen all its rows. */
  InternalRow finish(Buffer buffer) {
    for (int i = 0; i < structs.size(); i++) {
      buffer.row.update(arrayColumns.get(i), buffer.arrays.get(i).finish());
    }
    return buffer.row;
  }
}
