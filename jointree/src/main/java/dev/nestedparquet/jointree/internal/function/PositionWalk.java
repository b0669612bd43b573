package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Walks a step's lists side by side: a round has the next element of each list that is still of
 * interest. It serves a lambda whose result for one element decides about the next.
 *
 * <p>A round costs about as much as Spark's interpreter spends on eight elements. So a long list
 * with more than an eighth of all elements, which would have rounds to itself, is left to Spark.
 */
final class PositionWalk {
  private static final int MIN_WIDTH = 8;

  /** A list of up to this length is not worth compiling Spark's code for. */
  private static final int SHORT_LENGTH = 1024;

  /** For each element of the round, the slot of its list. */
  int[] slots = {};

  /** For each element of the round, its list's row in the batch. */
  int[] rows = {};

  /** For each element of the round, where it is in the lists' elements. */
  int[] places = {};

  /** How many elements the round has. */
  int length;

  private final ListStep step;
  private final ExternalFunction.@Nullable Rows original;
  private int[] ends = {};
  private int kept;

  PositionWalk(ListStep step) {
    this.step = step;
    original = step.call.openOriginal();
  }

  /**
   * Starts the first round. The arrays then stay the same until the next start.
   *
   * @param out gets the results for the slots that are left to Spark
   */
  void start(Vector out) {
    if (slots.length < step.size) {
      slots = new int[step.rows.length];
      rows = new int[slots.length];
      places = new int[slots.length];
      ends = new int[slots.length];
    }
    long total = 0;
    for (int slot = 0; slot < step.size; slot++) {
      total += step.length(slot);
    }
    long maxLength = Math.max(SHORT_LENGTH, total / MIN_WIDTH);
    length = 0;
    for (int slot = 0; slot < step.size; slot++) {
      if (step.length(slot) > maxLength && original != null) {
        original.startBatch();
        original.evaluate(step.rows[slot], out, slot);
      } else if (step.length(slot) > 0) {
        slots[length] = slot;
        rows[length] = step.rows[slot];
        places[length] = step.start(slot);
        ends[length++] = step.end(slot);
      }
    }
  }

  /** Whether an element of this round is not the last of its list. */
  boolean hasNext(int element) {
    return places[element] + 1 < ends[element];
  }

  /**
   * Puts the successor of an element into the next round, and returns its index there. Elements
   * must be kept in order.
   */
  int keep(int element) {
    slots[kept] = slots[element];
    rows[kept] = rows[element];
    places[kept] = places[element] + 1;
    ends[kept] = ends[element];
    return kept++;
  }

  void nextRound() {
    length = kept;
    kept = 0;
  }
}
