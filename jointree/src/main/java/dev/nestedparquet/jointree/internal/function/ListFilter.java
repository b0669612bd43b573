package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;

/** The elements for which a lambda is true. */
final class ListFilter extends ListStep {
  private static final int MAX_WEIGHT = 1 << 17;

  private final ElementWalk walk;
  private final Picks kept;

  private ListFilter(Invocation call, ElementWalk.Parameters parameters) {
    super(call, 1, call.lambda().captured());
    walk = new ElementWalk(this, call.lambda(), parameters, MAX_WEIGHT);
    kept = Picks.ofElements(call);
  }

  static Step ofElements(Invocation call) {
    return new ListFilter(call, ElementWalk.Parameters.ELEMENT_AND_INDEX);
  }

  static Step ofPairs(Invocation call) {
    return new ListFilter(call, ElementWalk.Parameters.PAIR);
  }

  @Override
  Vector compute(Vector out) {
    long[] lengths = out.values();
    Arrays.fill(lengths, 0, size, 0);
    kept.clear();
    for (walk.start(); walk.next(); ) {
      Vector tests = walk.evaluate();
      for (int i = 0; i < walk.length; i++) {
        if (Logic.is(tests, i, 1)) {
          kept.add(walk.places[i]);
          lengths[walk.slots[i]]++;
        }
      }
    }
    for (int slot = 0, start = 0; slot < size; slot++) {
      int length = (int) lengths[slot];
      out.values()[slot] = Vector.reference(start, length);
      start += length;
    }
    out.borrow(kept.from(lists.elements()));
    return out;
  }

  @Override
  public long builtBytes() {
    return kept.bytes();
  }
}
