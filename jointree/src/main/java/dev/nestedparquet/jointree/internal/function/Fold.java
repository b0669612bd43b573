package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Folds each list from its first element to its last. The lambda runs once for each position, over
 * all the lists that are that long. A plain sum needs no rounds, and so suits long lists too.
 */
final class Fold extends ListStep {
  private static final int MAX_WEIGHT = 1 << 17;

  private final Vector zero;
  private final LambdaBody merge;
  private final @Nullable ElementWalk addends;
  private final PositionWalk positions = new PositionWalk(this);

  /** The accumulators of even and of odd rounds. A round's results may borrow from its own. */
  private final Vector even;

  private final Vector odd;

  Fold(Invocation call) {
    super(call, 1, call.lambda().captured());
    zero = call.argument(1);
    merge = call.lambda();
    LambdaBody addend = merge.addend();
    addends =
        addend == null
            ? null
            : new ElementWalk(this, addend, ElementWalk.Parameters.ELEMENT_AND_INDEX, MAX_WEIGHT);
    even = new Vector(call.result().fieldType(), 0);
    odd = new Vector(call.result().fieldType(), 0);
  }

  /** Applies a lambda to what a list was folded to, unless the list is null. */
  static Step finish(Invocation call) {
    return new ListStep(call, 1, call.lambda().captured()) {
      @Override
      Vector compute(Vector out) {
        return call.lambda()
            .evaluate(List.of(new LambdaBody.Parameter(call.argument(1), rows)), rows, size);
      }
    };
  }

  @Override
  Vector compute(Vector out) {
    if (addends == null || !sum(addends, out)) {
      out.reset();
      foldInRounds(out);
    }
    return out;
  }

  private void foldInRounds(Vector out) {
    for (int slot = 0; slot < size; slot++) {
      if (length(slot) == 0) {
        out.set(slot, zero, rows[slot]);
      }
    }
    positions.start(out);
    even.reset();
    even.ensureCapacity(positions.length);
    odd.ensureCapacity(positions.length);
    for (int i = 0; i < positions.length; i++) {
      even.set(i, zero, positions.rows[i]);
    }
    LambdaBody.Parameter element = new LambdaBody.Parameter(lists.elements(), positions.places);
    List<LambdaBody.Parameter> ofEven = List.of(new LambdaBody.Parameter(even, null), element);
    List<LambdaBody.Parameter> ofOdd = List.of(new LambdaBody.Parameter(odd, null), element);
    for (boolean isEven = true; positions.length > 0; isEven = !isEven) {
      round(isEven ? ofEven : ofOdd, isEven ? odd : even, out);
    }
  }

  private void round(List<LambdaBody.Parameter> parameters, Vector next, Vector out) {
    Vector merged = merge.evaluate(parameters, positions.rows, positions.length);
    next.reset();
    for (int i = 0; i < positions.length; i++) {
      if (positions.hasNext(i)) {
        next.set(positions.keep(i), merged, i);
      } else {
        out.set(positions.slots[i], merged, i);
      }
    }
    positions.nextRound();
  }

  /** Returns false if an integer overflows; the lambda itself knows what to do about that. */
  private boolean sum(ElementWalk walk, Vector out) {
    for (int slot = 0; slot < size; slot++) {
      out.set(slot, zero, rows[slot]);
    }
    for (walk.start(); walk.next(); ) {
      Vector values = walk.evaluate();
      if (out.type().isFloatingPoint()) {
        addFloatingPoint(walk, values.values(), out);
      } else if (!addIntegers(walk, values.values(), out)) {
        return false;
      }
      for (int i = 0; values.mayHaveNulls() && i < walk.length; i++) {
        out.writableNulls()[walk.slots[i]] |= values.nulls()[i];
      }
    }
    return true;
  }

  private static void addFloatingPoint(ElementWalk walk, long[] values, Vector out) {
    boolean isFloat = out.type().kind() == ScalarType.Kind.FLOAT;
    long[] sums = out.values();
    for (int i = 0; i < walk.length; i++) {
      double sum =
          Double.longBitsToDouble(sums[walk.slots[i]]) + Double.longBitsToDouble(values[i]);
      sums[walk.slots[i]] = Double.doubleToRawLongBits(isFloat ? (float) sum : sum);
    }
  }

  private static boolean addIntegers(ElementWalk walk, long[] values, Vector out) {
    int unused = Vector.unusedBits(out.type());
    long[] sums = out.values();
    long overflows = 0;
    for (int i = 0; i < walk.length; i++) {
      long before = sums[walk.slots[i]];
      long sum = (before + values[i]) << unused >> unused;
      overflows |= (before ^ sum) & (values[i] ^ sum);
      sums[walk.slots[i]] = sum;
    }
    return overflows >= 0;
  }
}
