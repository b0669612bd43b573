package dev.nestedparquet.jointree.internal.plan;

import static dev.nestedparquet.schema.internal.Decimals.MAX_PRECISION;

import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;

/** One aggregate of one expression. Nulls are skipped. */
public record AggregateCall(Kind kind, ScanTerm argument, FieldType fieldType)
    implements Serializable {

  /** The digits that Spark adds to a decimal for its sum. */
  private static final int SUM_DIGITS = 10;

  /** The aggregates that the scan computes. An average is a sum and a count. */
  public enum Kind {
    COUNT,
    SUM,
    MIN,
    MAX,
    FIRST,
    /** All values, in the order of their rows. */
    LIST,
    /** Each different value once, in the order of their first rows. */
    SET;

    public boolean collects() {
      return this == LIST || this == SET;
    }
  }

  public static AggregateCall countRows() {
    return new AggregateCall(Kind.COUNT, Constant.TRUE, ScalarType.BIGINT);
  }

  /** The call, with the result type that Spark gives it; nothing if the argument does not fit. */
  public static Optional<AggregateCall> of(Kind kind, ScanTerm argument) {
    FieldType type = argument.fieldType();
    Optional<ScalarType> scalar =
        type instanceof ScalarType one ? Optional.of(one) : Optional.empty();
    Optional<? extends FieldType> result =
        switch (kind) {
          case COUNT -> scalar.map(any -> ScalarType.BIGINT);
          case MIN, MAX -> scalar;
          case SUM -> scalar.flatMap(AggregateCall::sumType);
          case FIRST -> Optional.of(type);
          case LIST, SET -> Optional.of(ListTypes.listOf(type));
        };
    return result.map(found -> new AggregateCall(kind, argument, found));
  }

  /** The type of a result that is neither a struct nor a list. */
  public ScalarType type() {
    return (ScalarType) fieldType;
  }

  private static Optional<ScalarType> sumType(ScalarType type) {
    if (type.kind() == ScalarType.Kind.DECIMAL) {
      int precision = Math.min(MAX_PRECISION, type.precision() + SUM_DIGITS);
      return Optional.of(ScalarType.decimal(precision, type.scale()));
    }
    if (type.isIntegral()) {
      return Optional.of(ScalarType.BIGINT);
    }
    return type.isFloatingPoint() ? Optional.of(ScalarType.DOUBLE) : Optional.empty();
  }

  /**
   * Whether this is a sum of decimals so wide that its type has few digits to spare, or none. As a
   * partial sum it is then null if it overflows, and not only if it has seen no value.
   */
  public boolean mayOverflow() {
    return kind == Kind.SUM && argument.type().precision() + SUM_DIGITS > MAX_PRECISION;
  }

  AggregateCall merging() {
    return new AggregateCall(
        kind == Kind.COUNT ? Kind.SUM : kind, Constant.ofNull(type()), fieldType);
  }

  @Override
  public String toString() {
    return equals(countRows())
        ? "count(*)"
        : kind.name().toLowerCase(Locale.ROOT) + "(" + argument + ")";
  }
}
