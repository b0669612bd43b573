package dev.nestedparquet.jointree.internal.eval;

import dev.nestedparquet.jointree.internal.plan.Call;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;

/** Whether a value is among some literals, by binary search. */
final class InList implements Step {
  private final Vector value;
  private final Vector out;
  private final List<Vector> sorted;
  private final boolean hasNull;

  InList(Call call, Vector value, Vector out) {
    this.value = value;
    this.out = out;
    List<Constant> literals = call.arguments().stream().skip(1).map(Constant.class::cast).toList();
    hasNull = literals.stream().anyMatch(Constant::isNull);
    sorted =
        literals.stream()
            .filter(literal -> !literal.isNull())
            .map(literal -> literal.repeat(1))
            .sorted((a, b) -> Ordering.compare(a, 0, b, 0))
            .toList();
  }

  @Override
  public void run(int count) {
    Logic.passNulls(value, value, count, out);
    long[] result = out.values();
    for (int i = 0; i < count; i++) {
      result[i] = contains(i) ? 1 : 0;
      if (hasNull && result[i] == 0) {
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
