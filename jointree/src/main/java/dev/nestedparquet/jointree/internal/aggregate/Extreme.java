package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** The least or the greatest value. Of equal ones, such as the two zeros, the first stays. */
final class Extreme implements Accumulator {
  private final int sign;
  private Vector best;

  /** The bytes stored in {@link #best}, and how many of them belong to values since replaced. */
  private long stored;

  private long replaced;

  Extreme(AggregateCall call) {
    sign = call.kind() == AggregateCall.Kind.MIN ? -1 : 1;
    best = new Vector(call.type(), 0);
  }

  @Override
  public void reserve(int groups) {
    int before = best.capacity();
    if (groups > before) {
      best.ensureCapacity(2 * groups);
      Arrays.fill(best.writableNulls(), before, best.capacity(), true);
    }
  }

  @Override
  public void add(Vector values, Groups rows) {
    int[] groups = rows.groups();
    boolean[] nulls = values.nulls();
    boolean[] unset = best.nulls();
    boolean exact = !values.holdsBytes() && !values.type().isFloatingPoint();
    for (int i = rows.from(); i < rows.to(); i++) {
      int group = groups[i];
      if (!nulls[i]) {
        int order =
            exact
                ? Long.compare(values.values()[i], best.values()[group])
                : Ordering.compare(values, i, best, group);
        if (unset[group] || Integer.signum(order) == sign) {
          replace(group, values, i);
        }
      }
    }
    if (replaced > stored / 2 + best.capacity()) {
      compact();
    }
  }

  private void replace(int group, Vector values, int row) {
    if (best.holdsBytes()) {
      replaced += Vector.length(best.values()[group]);
      stored += Vector.length(values.values()[row]);
    }
    best.set(group, values, row);
  }

  private void compact() {
    Vector live = new Vector(best.type(), best.capacity());
    for (int group = 0; group < live.capacity(); group++) {
      live.set(group, best, group);
    }
    best = live;
    stored -= replaced;
    replaced = 0;
  }

  @Override
  public void write(int firstGroup, int count, Vector out) {
    for (int i = 0; i < count; i++) {
      out.set(i, best, firstGroup + i);
    }
  }

  @Override
  public long bytes() {
    return stored;
  }

  @Override
  public void clear() {
    best = new Vector(best.type(), 0);
    stored = 0;
    replaced = 0;
  }
}
