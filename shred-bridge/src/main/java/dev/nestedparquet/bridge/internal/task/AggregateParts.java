package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.bridge.internal.catalyst.BatchTerms;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.AggregateCall.Kind;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.plan.TermVariable;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Reduction;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.schema.ScalarType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Breaks the aggregates of a flat plan into those that the scan has. */
final class AggregateParts {
  private static final ScanTerm ANY_INT = new TermVariable(0, ScalarType.BIGINT, true);
  private static final Type.Decimal WIDE = new Type.Decimal(Type.Decimal.MAX_PRECISION, 0);

  private final Function<List<RowTerm>, Formula> formulas;
  private final List<TaskAggregate.Part> parts = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<RowTerm> results = new ArrayList<>();
  private boolean supported = true;

  AggregateParts(Plan.Aggregate aggregate, Function<List<RowTerm>, Formula> formulas) {
    this.formulas = formulas;
    for (Column carried : aggregate.carried()) {
      results.add(add(Kind.FIRST, List.of(carried), carried.type()));
    }
    aggregate.reductions().forEach((column, what) -> results.add(reduce(what, column.type())));
  }

  boolean areSupported() {
    return supported;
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
      case SUM -> add(Kind.SUM, arguments, type);
      case MIN -> add(Kind.MIN, arguments, type);
      case MAX -> add(Kind.MAX, arguments, type);
      case ANY -> add(Kind.FIRST, arguments, type);
      case COLLECT -> add(Kind.LIST, arguments, type);
      case AVG -> type == Type.Primitive.REAL ? average(arguments) : decline(type);
      case TRY_SUM -> sumOrNull(arguments, type);
      case PRODUCT, USER -> decline(type);
    };
  }

  private RowTerm count(List<RowTerm> arguments) {
    List<RowTerm> scalars =
        arguments.stream()
            .map(
                term ->
                    term.type().isScalar()
                        ? term
                        : RowTerms.when(RowTerms.notNull(term), RowTerms.TRUE))
            .toList();
    return add(Kind.COUNT, scalars, Type.Primitive.INT);
  }

  /** Sums in a type that cannot overflow. Decimals that are too wide for one are declined. */
  private RowTerm sumOrNull(List<RowTerm> arguments, Type type) {
    if (type != Type.Primitive.INT) {
      boolean full = type instanceof Type.Decimal sum && sum.precision() == WIDE.precision();
      return full ? decline(type) : add(Kind.SUM, arguments, type);
    }
    Column sum = new Column("sum", WIDE);
    add(new AggregateCall(Kind.SUM, ANY_INT, BatchTerms.typeOf(sum)), arguments, sum);
    return RowTerms.special(RowTerm.Form.TRY, type, RowTerms.special(RowTerm.Form.CAST, type, sum));
  }

  private RowTerm average(List<RowTerm> arguments) {
    Type real = Type.Primitive.REAL;
    RowTerm count = RowTerms.special(RowTerm.Form.CAST, real, count(arguments));
    return new RowTerm.Call(Builtin.DIVIDE, List.of(add(Kind.SUM, arguments, real), count), real);
  }

  private RowTerm add(Kind kind, List<RowTerm> arguments, Type type) {
    Column column = new Column(kind.name(), type);
    boolean byRowNumber = kind == Kind.FIRST || kind == Kind.LIST || arguments.isEmpty();
    Optional<AggregateCall> call =
        byRowNumber
            ? AggregateCall.of(kind, ANY_INT)
            : AggregateCall.of(kind, new TermVariable(0, BatchTerms.typeOf(arguments.get(0)), true))
                .filter(found -> found.fieldType().equals(BatchTerms.typeOf(column)));
    if (call.isEmpty() || !arguments.stream().skip(1).allMatch(term -> term.type().isScalar())) {
      return decline(type);
    }
    add(call.get(), arguments, column);
    return column;
  }

  private void add(AggregateCall call, List<RowTerm> arguments, Column result) {
    parts.add(new TaskAggregate.Part(call, formulas.apply(arguments)));
    columns.add(result);
  }

  private RowTerm decline(Type type) {
    supported = false;
    return RowTerms.nullOf(type);
  }
}
