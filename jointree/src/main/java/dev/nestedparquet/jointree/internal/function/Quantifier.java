package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;

/** Whether a lambda holds for some element, or for all of them, in three-valued logic. */
final class Quantifier extends ListStep {
  private static final int MAX_WEIGHT = 1 << 17;

  /** The value of the lambda that is at once the result. */
  private final long decisive;

  private final LambdaBody body;
  private final ElementWalk elements;
  private final PositionWalk positions = new PositionWalk(this);

  private Quantifier(Invocation call, long decisive) {
    super(call, 1, call.lambda().captured());
    this.decisive = decisive;
    body = call.lambda();
    elements = new ElementWalk(this, body, ElementWalk.Parameters.ELEMENT_AND_INDEX, MAX_WEIGHT);
  }

  static Step exists(Invocation call) {
    return new Quantifier(call, 1);
  }

  static Step forAll(Invocation call) {
    return new Quantifier(call, 0);
  }

  @Override
  Vector compute(Vector out) {
    Arrays.fill(out.values(), 0, size, decisive ^ 1);
    if (body.canFail()) {
      testUntilDecided(out);
    } else {
      testAll(out);
    }

    return out;
  }

  private void testAll(Vector out) {
    for (elements.start(); elements.next(); ) {
      Vector tests = elements.evaluate();
      for (int i = 0; i < elements.length; i++) {
        note(tests, i, out, elements.slots[i]);
      }
      if (out.values()[elements.slots[elements.length - 1]] == decisive) {
        elements.skipRestOfList();
      }
    }
  }

  /** Spark stops at the element that decides, so those after it must not raise an error. */
  private void testUntilDecided(Vector out) {
    positions.start(out);
    List<LambdaBody.Parameter> element =
        List.of(new LambdaBody.Parameter(lists.elements(), positions.places));
    for (; positions.length > 0; positions.nextRound()) {
      Vector tests = body.evaluate(element, positions.rows, positions.length);
      for (int i = 0; i < positions.length; i++) {
        int slot = positions.slots[i];
        note(tests, i, out, slot);
        if (out.values()[slot] != decisive && positions.hasNext(i)) {
          positions.keep(i);
        }
      }
    }
  }

  private void note(Vector tests, int element, Vector out, int slot) {
    if (tests.nulls()[element]) {
      out.writableNulls()[slot] = out.values()[slot] != decisive;
    } else if (tests.values()[element] == decisive) {
      out.values()[slot] = decisive;
      if (out.nulls()[slot]) {
        out.writableNulls()[slot] = false;
      }
    }
  }
}
