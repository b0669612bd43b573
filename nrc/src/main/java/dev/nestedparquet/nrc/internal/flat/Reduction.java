package dev.nestedparquet.nrc.internal.flat;

import dev.nestedparquet.nrc.AggregateFunction;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Fallibility;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate of a group. All but {@code COUNT}, {@code ANY} and {@code COLLECT} skip nulls, and
 * give null if nothing is left.
 *
 * @param function the Java aggregate, for {@code USER}
 */
public record Reduction(Kind kind, List<RowTerm> arguments, @Nullable AggregateFunction function) {
  /** The aggregates of flat plans. */
  public enum Kind {
    /** The rows; with an argument, those where it is not null. */
    COUNT,
    SUM,
    /** A sum that is null where it overflows. */
    TRY_SUM,
    PRODUCT,
    MIN,
    MAX,
    AVG,
    /** The value of some row, the same row for each such aggregate of a group. */
    ANY,
    /** An array of the first argument, in the order of the second if there is one. */
    COLLECT,
    USER
  }

  public static Reduction of(Kind kind, RowTerm... arguments) {
    return new Reduction(kind, List.of(arguments), null);
  }

  /** Whether the aggregate itself may fail, given the type of its result. */
  public boolean canFail(Type result) {
    return switch (kind) {
      case SUM, PRODUCT, AVG -> Fallibility.mayOverflow(result);
      case USER -> true;
      case COUNT, TRY_SUM, MIN, MAX, ANY, COLLECT -> false;
    };
  }

  /** Whether the result depends on the order of the rows, by rounding. */
  public boolean isInexact(Type result) {
    return switch (kind) {
      case SUM, PRODUCT, AVG -> result == Type.Primitive.REAL;
      case USER -> true;
      case COUNT, TRY_SUM, MIN, MAX, ANY, COLLECT -> false;
    };
  }
}
