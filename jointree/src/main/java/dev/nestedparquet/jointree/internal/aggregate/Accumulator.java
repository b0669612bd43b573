package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.Vector;

/** The state of one aggregate, for every group. */
interface Accumulator {
  static Accumulator of(AggregateCall call, Aggregation.Mode mode, GroupTable table) {
    return switch (call.kind()) {
      case COUNT -> new Count();
      case SUM ->
          call.type().isFloatingPoint() ? new FloatingSum() : new ExactSum(call, mode, table);
      case MIN, MAX -> new Extreme(call);
      case FIRST -> new FirstValue(call.fieldType());
      case LIST, SET -> new CollectedValues(call);
    };
  }

  /** Makes room for this many groups. A new group has seen no value. */
  void reserve(int groups);

  /** Adds rows, each to its group. */
  void add(Vector values, Groups rows);

  /** Writes the results of some groups into a vector that was reset. */
  void write(int firstGroup, int count, Vector out);

  /** The bytes of the strings and lists that it holds. */
  default long bytes() {
    return 0;
  }

  void clear();
}
