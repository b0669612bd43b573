package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;

/** Whether a value is among some constants, by binary search. */
final class InList implements Step {
  private final Vector value;
  private final Invocation call;
  private final List<Vector> sorted;
  private final boolean hasNull;

  InList(Invocation call) {
    this.call = call;
    value = call.argument(0);
    List<Vector> constants = call.arguments().subList(1, call.arguments().size());
    hasNull = constants.stream().anyMatch(constant -> constant.nulls()[0]);
    sorted =
        constants.stream()
            .filter(constant -> !constant.nulls()[0])
            .sorted((a, b) -> Ordering.compare(a, 0, b, 0))
            .toList();
  }

  @Override
  public void run(int count) {
    Vector out = call.start(count);
    long[] result = out.values();
    for (int i = 0; i < count; i++) {
      result[i] = contains(i) ? 1 : 0;
      if (value.nulls()[i] || (hasNull && result[i] == 0)) {
        out.writableNulls()[i] = true;
      }
    }
  }

  private boolean contains(int row) {
    for (int low = 0, high = sorted.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      int order = Ordering.compare(value, row, sorted.get(middle), 0);
      if (order == 0) {
        return true;
      }
      if (order < 0) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return false;
  }
}
