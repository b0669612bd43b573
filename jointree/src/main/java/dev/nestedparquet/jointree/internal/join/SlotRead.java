package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.vector.Vector;

/** Reads a column at slots that never fall. */
@FunctionalInterface
interface SlotRead {
  /**
   * Returns how many of the first slots it read. That is all, unless their strings or lists take
   * too much memory, and at least one.
   */
  int read(long[] slots, int count, Vector out);

  /** The step that reads at an occurrence's slots, in whatever order those come. */
  static PartialStep at(SlotRead reader, Lanes lanes, Occurrence occurrence, Vector out) {
    long[] slots = lanes.slots(occurrence);
    return lanes.isSorted(occurrence)
        ? count -> reader.read(slots, count, out)
        : new UnsortedRead(reader, slots, out);
  }
}
