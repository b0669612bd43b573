package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.function.Operator;
import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.Bounds;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A column compared with constants; it passes if the comparison with any of them is true. */
record ValueTest(ScanColumn.Value column, Operator operator, List<Vector> values) {

  /** The call as such a test, if it is one. */
  static Optional<ValueTest> of(Call call) {
    Operator operator = call.operator() == Operator.IN ? Operator.EQUAL : call.operator();
    List<ScanTerm> arguments = new ArrayList<>(call.arguments());
    if (call.operator().isComparison() && call.argument(0) instanceof Constant) {
      Collections.reverse(arguments);
      operator = operator.mirrored();
    }
    List<ScanTerm> constants = arguments.subList(1, arguments.size());
    if (!(operator.isComparison() || operator == Operator.STARTS_WITH)
        || !(arguments.get(0) instanceof ScanColumn.Value column)
        || !constants.stream().allMatch(Constant.class::isInstance)) {
      return Optional.empty();
    }
    List<Vector> values =
        constants.stream()
            .map(Constant.class::cast)
            .filter(c -> !c.isNull())
            .map(c -> c.repeat(1))
            .toList();
    return Optional.of(new ValueTest(column, operator, values));
  }

  /** False if no value within the bounds at this index passes. */
  boolean mayPass(Bounds bounds, int index) {
    if (bounds.least().nulls()[index]
        || Ordering.compare(bounds.least(), index, bounds.greatest(), index) > 0) {
      return true;
    }
    if (column.type().isFloatingPoint()) {
      Vector nan = Constant.ofDouble(column.type(), Double.NaN).repeat(1);
      if (anyWithin(new Bounds(nan, nan), 0)) {
        return true;
      }
    }
    return anyWithin(bounds, index);
  }

  /** False if the test is one of order, and all values within the bounds at this index pass. */
  boolean mayFail(Bounds bounds, int index) {
    Operator opposite =
        switch (operator) {
          case LESS -> Operator.GREATER_OR_EQUAL;
          case LESS_OR_EQUAL -> Operator.GREATER;
          case GREATER -> Operator.LESS_OR_EQUAL;
          case GREATER_OR_EQUAL -> Operator.LESS;
          default -> null;
        };
    return opposite == null || new ValueTest(column, opposite, values).mayPass(bounds, index);
  }

  /** Whether the least and the greatest value tell if any passes. */
  boolean isDecidedByBounds() {
    return operator != Operator.EQUAL && operator != Operator.STARTS_WITH;
  }

  private boolean anyWithin(Bounds bounds, int index) {
    return values.stream().anyMatch(value -> within(bounds, index, value));
  }

  private boolean within(Bounds bounds, int index, Vector value) {
    int low = Ordering.compare(bounds.least(), index, value, 0);
    int high = Ordering.compare(bounds.greatest(), index, value, 0);
    // The greatest string may have been cut short, and then stands for any that starts with it.
    boolean bytes = column.type().kind() == Kind.STRING || column.type().kind() == Kind.BINARY;
    if (high <= 0
        && bytes
        && startsWith(value.copyOfBytes(0), bounds.greatest().copyOfBytes(index))) {
      high = 1;
    }
    return switch (operator) {
      case EQUAL -> low <= 0 && high >= 0;
      case NOT_EQUAL -> low != 0 || high != 0;
      case LESS -> low < 0;
      case LESS_OR_EQUAL -> low <= 0;
      case GREATER -> high > 0;
      case GREATER_OR_EQUAL -> high >= 0;
      default ->
          high >= 0
              && (low <= 0 || startsWith(bounds.least().copyOfBytes(index), value.copyOfBytes(0)));
    };
  }

  private static boolean startsWith(byte[] text, byte[] prefix) {
    return text.length >= prefix.length
        && Arrays.equals(text, 0, prefix.length, prefix, 0, prefix.length);
  }
}
