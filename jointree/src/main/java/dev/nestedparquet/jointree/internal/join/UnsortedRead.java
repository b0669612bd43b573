package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.scan.internal.KeyKernels;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.Arrays;

/**
 * Reads a column at the slots of a product, which repeat in runs. It reads the range that they
 * cover once, and picks from that.
 */
final class UnsortedRead implements PartialStep {
  private final SlotRead reader;
  private final long[] slots;
  private final Vector out;
  private final long[] range;
  private final Vector inOrder;

  /** For each row, the index of its slot in the range. */
  private final int[] picks;

  /** A list costs too much to be read for a slot in the range that no row has. */
  private final boolean pickedOnly;

  private final int[] places;

  UnsortedRead(SlotRead reader, long[] slots, Vector out) {
    this.reader = reader;
    this.slots = slots;
    this.out = out;
    range = new long[slots.length];
    inOrder = new Vector(out.fieldType(), slots.length);
    picks = new int[slots.length];
    pickedOnly = out.fieldType() instanceof FieldType.Repeated;
    places = new int[pickedOnly ? slots.length : 0];
  }

  @Override
  public int run(int count) {
    int size = pickedOnly ? dropUnpicked(cover(count), count) : cover(count);
    int read = reader.read(range, size, inOrder);
    int rows = read == size ? count : rowsWithin(read);
    if (rows == 0) {
      // The first row lies late in the range. Fewer rows cover less of it, and one covers one slot.
      return run(count / 2);
    }
    out.gather(inOrder, picks, rows);
    return rows;
  }

  /** Fills the range and the picks, and returns the size of the range. */
  private int cover(int count) {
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
    return span;
  }

  /** Keeps the slots of the range that are picked, renumbers the picks, and returns how many. */
  private int dropUnpicked(int span, int count) {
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

  /** How many of the first rows pick from the part of the range that was read. */
  private int rowsWithin(int read) {
    int rows = 0;
    while (picks[rows] < read) {
      rows++;
    }
    return rows;
  }
}
