package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;

/**
 * Lists of a lambda's values. They are the lambda's own vector, unless it ran in several chunks.
 */
final class Transform extends ListStep {
  private static final int MAX_WEIGHT = 1 << 20;

  private final ElementWalk walk;
  private long total;

  private Transform(Invocation call, ElementWalk.Parameters parameters) {
    super(call, 1, call.lambda().captured());
    walk = new ElementWalk(this, call.lambda(), parameters, MAX_WEIGHT);
  }

  static Step ofElements(Invocation call) {
    return new Transform(call, ElementWalk.Parameters.ELEMENT_AND_INDEX);
  }

  static Step ofPairs(Invocation call) {
    return new Transform(call, ElementWalk.Parameters.PAIR);
  }

  @Override
  Vector compute(Vector out) {
    total = 0;
    for (walk.start(); walk.next(); total += walk.length) {
      Vector values = walk.evaluate();
      if (total == 0 && walk.isLast()) {
        out.borrow(values);
      } else {
        int start = Vector.start(out.addElements(walk.length));
        out.elements().copy(start, values, walk.length);
      }
    }
    for (int slot = 0, start = 0; slot < size; start += length(slot++)) {
      out.values()[slot] = Vector.reference(start, length(slot));
    }
    return out;
  }

  @Override
  public long builtBytes() {
    return Math.max(super.builtBytes(), Long.BYTES * total);
  }
}
