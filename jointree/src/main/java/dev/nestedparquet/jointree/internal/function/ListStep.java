package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import java.util.stream.Stream;

/**
 * A kernel that looks at a list's elements, and so takes care over which rows it computes. It
 * leaves out a row that is not evaluated or has a null argument, and one with the same inputs as
 * the row before it, as when the list belongs to an ancestor.
 */
abstract class ListStep implements Step {
  private static final int NONE = -1;

  final Invocation call;
  final Vector lists;

  /** The rows of the batch that are to be computed. An index in here is called a slot. */
  int[] rows = {};

  /** How many slots there are. */
  int size;

  private final Vector[] required;
  private final Vector[] inputs;
  private final Vector computed;
  private int[] slots = {};

  /** For a function without a lambda, which is null where any argument is. */
  ListStep(Invocation call) {
    this(call, call.arguments().size(), List.of());
  }

  /** For a function that is null where one of its first {@code required} arguments is. */
  ListStep(Invocation call, int required, List<Vector> captured) {
    this.call = call;
    this.required = call.arguments().subList(0, required).toArray(Vector[]::new);
    lists = call.argument(0);
    inputs = Stream.concat(call.arguments().stream(), captured.stream()).toArray(Vector[]::new);
    computed = new Vector(call.result().fieldType(), 0);
  }

  /** Gives each slot's result, in the empty vector {@code out} or in any other. */
  abstract Vector compute(Vector out);

  @Override
  public final void run(int count) {
    if (slots.length < count) {
      slots = new int[2 * count];
      rows = new int[2 * count];
    }
    size = 0;
    for (int row = 0; row < count; row++) {
      if (lacksArgument(row) || !call.isEvaluated(row)) {
        slots[row] = NONE;
      } else {
        if (size == 0 || !repeats(rows[size - 1], row)) {
          rows[size++] = row;
        }
        slots[row] = size - 1;
      }
    }
    Vector result = call.start(count);
    computed.reset();
    computed.ensureCapacity(size);
    result.gatherOrNull(compute(computed), slots, count);
  }

  @Override
  public long builtBytes() {
    return computed.ownedBytes();
  }

  /** Where a slot's list starts in the elements. */
  final int start(int slot) {
    return Vector.start(lists.values()[rows[slot]]);
  }

  final int end(int slot) {
    return start(slot) + length(slot);
  }

  final int length(int slot) {
    return Vector.length(lists.values()[rows[slot]]);
  }

  /** Whether a slot's list has a null element. */
  final boolean hasNull(int slot) {
    Vector elements = lists.elements();
    if (elements.mayHaveNulls()) {
      for (int place = start(slot), end = end(slot); place < end; place++) {
        if (elements.nulls()[place]) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean lacksArgument(int row) {
    for (Vector argument : required) {
      if (argument.nulls()[row]) {
        return true;
      }
    }
    return false;
  }

  private boolean repeats(int earlier, int row) {
    for (Vector input : inputs) {
      if (!input.isIdentical(earlier, row)) {
        return false;
      }
    }
    return true;
  }
}
