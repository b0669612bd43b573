package dev.nestedparquet.jointree.internal.function;

/**
 * Walks a step's lists side by side: a round has the next element of each list that is still of
 * interest. It serves a lambda whose result for one element decides about the next.
 */
final class PositionWalk {
  /** For each element of the round, the slot of its list. */
  int[] slots = {};

  /** For each element of the round, its list's row in the batch. */
  int[] rows = {};

  /** For each element of the round, where it is in the lists' elements. */
  int[] places = {};

  /** How many elements the round has. */
  int length;

  private int[] ends = {};
  private int kept;

  /** Starts the first round. The arrays then stay the same until the next start. */
  void start(ListStep step) {
    if (slots.length < step.size) {
      slots = new int[step.rows.length];
      rows = new int[slots.length];
      places = new int[slots.length];
      ends = new int[slots.length];
    }
    length = 0;
    for (int slot = 0; slot < step.size; slot++) {
      if (step.length(slot) > 0) {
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
