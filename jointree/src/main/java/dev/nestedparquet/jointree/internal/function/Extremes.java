package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/** The least or the greatest of a row's arguments that are not null; the first of equal ones. */
final class Extremes {
  private Extremes() {}

  static Step least(Invocation call) {
    return extreme(call, -1);
  }

  static Step greatest(Invocation call) {
    return extreme(call, 1);
  }

  private static Step extreme(Invocation call, int direction) {
    Vector[] arguments = call.arguments().toArray(Vector[]::new);
    return count -> {
      Vector out = call.start(count);
      for (int i = 0; i < count; i++) {
        Vector best = arguments[0];
        for (int next = 1; next < arguments.length; next++) {
          Vector other = arguments[next];
          if (best.nulls()[i]
              || (!other.nulls()[i]
                  && Integer.signum(Ordering.compare(other, i, best, i)) == direction)) {
            best = other;
          }
        }
        out.set(i, best, i);
      }
    };
  }
}
