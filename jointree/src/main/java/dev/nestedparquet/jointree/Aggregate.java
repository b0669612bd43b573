package dev.nestedparquet.jointree;

import dev.nestedparquet.jointree.internal.arrow.ResultPlan;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.AggregateCall.Kind;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.ScalarType;
import java.util.function.Function;

/** An aggregate for {@link Query#aggregate}, with Spark's result type. Nulls are skipped. */
public final class Aggregate {
  private final Function<Relation, ResultPlan.Measure> binder;

  private Aggregate(Function<Relation, ResultPlan.Measure> binder) {
    this.binder = binder;
  }

  /** The number of rows. */
  public static Aggregate count() {
    return new Aggregate(relation -> ResultPlan.Measure.of(AggregateCall.countRows()));
  }

  public static Aggregate count(Term term) {
    return of(Kind.COUNT, term);
  }

  /** The sum; null if there is no value. One that does not fit its type fails the query. */
  public static Aggregate sum(Term term) {
    return of(Kind.SUM, term);
  }

  public static Aggregate min(Term term) {
    return of(Kind.MIN, term);
  }

  public static Aggregate max(Term term) {
    return of(Kind.MAX, term);
  }

  public static Aggregate avg(Term term) {
    return new Aggregate(
        relation -> {
          ScanTerm value = term.bind(relation);
          ScanTerm summed = Call.cast(value, ScalarType.DOUBLE).orElse(value);
          return new ResultPlan.Measure(
              "avg(" + value + ")", call(Kind.SUM, summed), call(Kind.COUNT, value));
        });
  }

  /** The same aggregate under this column name. */
  public Aggregate as(String name) {
    return new Aggregate(
        binder.andThen(measure -> new ResultPlan.Measure(name, measure.call(), measure.divisor())));
  }

  ResultPlan.Measure bind(Relation relation) {
    return binder.apply(relation);
  }

  private static Aggregate of(Kind kind, Term term) {
    return new Aggregate(relation -> ResultPlan.Measure.of(call(kind, term.bind(relation))));
  }

  private static AggregateCall call(Kind kind, ScanTerm value) {
    return AggregateCall.of(kind, value)
        .orElseThrow(
            () ->
                new NestedParquetException(
                    "Only numbers can be added up, but %s is %s.".formatted(value, value.type())));
  }
}
