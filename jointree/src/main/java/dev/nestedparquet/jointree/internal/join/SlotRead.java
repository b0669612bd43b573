package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.KeyKernels;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.Arrays;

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
    // A list costs too much to be read for a row that a filter has dropped.
    boolean wantedOnly = out.fieldType() instanceof FieldType.Repeated;
    int[] places = new int[wantedOnly ? slots.length : 0];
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
      int size = wantedOnly ? dropUnpicked(range, span, picks, count, places) : span;
      reader.read(range, size, inOrder);
      out.gather(inOrder, picks, count);
    };
  }

  /** Keeps the slots of the range that are picked, renumbers the picks, and returns how many. */
  private static int dropUnpicked(long[] range, int span, int[] picks, int count, int[] places) {
    Arrays.fill(places, 0, span, 0);
    for (int i = 0; i < count; i++) {
      places[picks[i]] = 1;
    }
    int size = 0;
    for (int i = 0; i < span; i++) {
      int picked = places[i];
      places[i] = size;
      range[size] = range[i];
      size += picked;
    }
    for (int i = 0; i < count; i++) {
      picks[i] = places[picks[i]];
    }
    return size;
  }
}
