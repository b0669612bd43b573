package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.bridge.internal.catalyst.BatchTerms;
import dev.nestedparquet.bridge.internal.task.TaskAggregate.Outcome;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.AggregateCall.Kind;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Aggregator;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.List;

/** Breaks the aggregates of a flat plan into those that the scan has, and terms over them. */
final class AggregateParts {
  private static final ScanTerm ANY_INT = new TermVariable(0, ScalarType.BIGINT, true);

  /** No sum of ints overflows this type. */
  private static final Type WIDE = new Type.Decimal(Type.Decimal.MAX_PRECISION, 0);

  private final List<Column> input;
  private final BatchTerms terms;
  private final List<TaskAggregate.Part> parts = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<RowTerm> results = new ArrayList<>();

  AggregateParts(Plan.Aggregate aggregate, BatchTerms terms) {
    input = aggregate.input().columns();
    this.terms = terms;
    for (Column carried : aggregate.carried()) {
      results.add(fetched(Outcome.ANY, List.of(carried), carried.type()));
    }
    aggregate.reductions().forEach((column, what) -> results.add(reduce(what, column.type())));
  }

  List<TaskAggregate.Part> all() {
    return parts;
  }

  /** A column for each part. */
  List<Column> columns() {
    return columns;
  }

  /** Over those columns, the value of each of the plan's columns that is no key. */
  List<RowTerm> results() {
    return results;
  }

  private RowTerm reduce(Reduction reduction, Type type) {
    List<RowTerm> arguments = reduction.arguments();
    return switch (reduction.kind()) {
      case COUNT -> count(arguments);
      case SUM -> total(Kind.SUM, arguments, type);
      case TRY_SUM ->
          RowTerms.special(
              RowTerm.Form.TRY,
              type,
              RowTerms.special(RowTerm.Form.CAST, type, total(Kind.SUM, arguments, WIDE)));
      case MIN ->
          type.isScalar()
              ? total(Kind.MIN, arguments, type)
              : fetched(Outcome.LEAST, arguments, type);
      case MAX ->
          type.isScalar()
              ? total(Kind.MAX, arguments, type)
              : fetched(Outcome.GREATEST, arguments, type);
      case AVG -> average(arguments, type);
      case ANY -> fetched(Outcome.ANY, arguments, type);
      case COLLECT -> fetched(Outcome.LIST, arguments, type);
      case PRODUCT, USER ->
          terms.fold(
              reduction, fetched(Outcome.LIST, arguments, Type.bag(arguments.get(0).type())), type);
    };
  }

  private Column count(List<RowTerm> arguments) {
    return total(Kind.COUNT, arguments, Type.Primitive.INT);
  }

  private RowTerm average(List<RowTerm> arguments, Type type) {
    Type element = arguments.get(0).type();
    Column sum = total(Kind.SUM, arguments, Aggregator.Standard.SUM.resultType(element));
    Column count = count(arguments);
    if (element instanceof Type.Decimal) {
      return terms.average(element, sum, count, type);
    }
    RowTerm divisor = RowTerms.special(RowTerm.Form.CAST, type, count);
    return new RowTerm.Call(Builtin.DIVIDE, List.of(sum, divisor), type);
  }

  private Column total(Kind kind, List<RowTerm> arguments, Type type) {
    Column result = new Column("total", type);
    ScanTerm argument =
        arguments.isEmpty()
            ? ANY_INT
            : new TermVariable(0, BatchTerms.typeOf(arguments.get(0)), true);
    return add(
        new AggregateCall(kind, argument, BatchTerms.typeOf(result)),
        Outcome.TOTAL,
        arguments,
        result);
  }

  private Column fetched(Outcome outcome, List<RowTerm> arguments, Type type) {
    Kind kind = outcome == Outcome.ANY ? Kind.FIRST : Kind.LIST;
    return add(
        AggregateCall.of(kind, ANY_INT).orElseThrow(),
        outcome,
        arguments,
        new Column("fetched", type));
  }

  private Column add(AggregateCall call, Outcome outcome, List<RowTerm> arguments, Column result) {
    parts.add(new TaskAggregate.Part(call, outcome, new Formula(arguments, input, terms)));
    columns.add(result);
    return result;
  }
}
