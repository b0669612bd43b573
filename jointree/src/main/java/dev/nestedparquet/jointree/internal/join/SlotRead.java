package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.Step;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.KeyKernels;
import dev.nestedparquet.scan.internal.vector.Vector;

/** Reads a column at slots that never fall. */
@FunctionalInterface
interface SlotRead {
  void read(long[] slots, int count, Vector out);

  /** The step that reads at an occurrence's slots, in whatever order those come. */
  static Step step(SlotRead reader, Lanes lanes, Occurrence occurrence, Vector out) {
    long[] slots = lanes.slots(occurrence);
    if (lanes.isSorted(occurrence)) {
      return count -> reader.read(slots, count, out);
    }
    // A product repeats runs of slots. Read the range that they cover once, and pick from it.
    long[] range = new long[slots.length];
    int[] picks = new int[slots.length];
    Vector inOrder = new Vector(out.fieldType(), slots.length);
    return count -> {
      long first = slots[0];
      long last = first;
      for (int i = 1; i < count; i++) {
        first = Math.min(first, slots[i]);
        last = Math.max(last, slots[i]);
      }
      for (int i = 0; i < count; i++) {
        picks[i] = (int) (slots[i] - first);
      }
      int span = (int) (last - first) + 1;
      KeyKernels.fillAscending(range, first, span);
      reader.read(range, span, inOrder);
      out.gather(inOrder, picks, count);
    };
  }
}
