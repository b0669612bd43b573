package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.function.Logic;
import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * The rows for which Spark would evaluate a term: those of an outer mask in which another term
 * passes a guard. It is only looked at for the rows that need it, such as one that overflows.
 */
record Mask(@Nullable Mask outer, @Nullable Vector tested, Guard guard) {
  static final Mask ALL = new Mask(null, null, Guard.TRUE);

  enum Guard {
    TRUE,
    NOT_TRUE,
    NOT_FALSE,
    NULL,
    NOT_NULL,
    /** Neither null nor zero. */
    NOT_ZERO
  }

  boolean includes(int row) {
    if (outer == null || tested == null) {
      return true;
    }
    boolean passes =
        switch (guard) {
          case TRUE -> Logic.is(tested, row, 1);
          case NOT_TRUE -> !Logic.is(tested, row, 1);
          case NOT_FALSE -> !Logic.is(tested, row, 0);
          case NULL -> tested.nulls()[row];
          case NOT_NULL -> !tested.nulls()[row];
          case NOT_ZERO -> !tested.nulls()[row] && !isZero(tested, row);
        };
    return passes && outer.includes(row);
  }

  private static boolean isZero(Vector numbers, int row) {
    if (numbers.holdsBytes()) {
      return numbers.decimal(row).signum() == 0;
    }
    long value = numbers.values()[row];
    return (numbers.type().isFloatingPoint() ? Ordering.ofDouble(value) : value) == 0;
  }
}
