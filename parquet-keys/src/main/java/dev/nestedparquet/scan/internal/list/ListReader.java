package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.vector.TooManyBytesException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a list or map as a value, at chosen slots of the node that has it. Rows with one slot share
 * one list, and a batch that wants only lists of the batch before it reads nothing. So a parent's
 * list is not built anew for each batch that its children fill.
 */
public final class ListReader {
  private final ListAssembler assembler;

  /** The lists that were built last, and their rising slots. */
  private final Vector built;

  private final long[] builtSlots;
  private int builtCount;
  private final int[] picks;

  /** The most lists to build at a time. Their size shows only as they are built, so it adapts. */
  private int limit;

  /**
   * Reads a list as a type, whose form the source has.
   *
   * @param anchor a column of the node that has the list, if there is one to find its slots by
   * @param cheapest gives the column to take levels from, for a field of which no value is read
   */
  public ListReader(
      RowGroupReader rowGroup,
      FieldSource.OfList source,
      FieldType.Repeated type,
      @Nullable Leaf anchor,
      Function<FieldLayout, Leaf> cheapest,
      int batchSize) {
    built = new Vector(type, batchSize);
    builtSlots = new long[batchSize];
    picks = new int[batchSize];
    limit = batchSize;
    assembler = new ListAssembler(rowGroup, source, built, anchor, cheapest, batchSize);
  }

  /**
   * Reads slots that never decrease. The elements are borrowed, and last until the next call.
   *
   * @param maxBytes about the most that the lists may take, unless there is only one
   * @return how many of the first slots it read, which is at least one
   */
  public int read(long[] slots, int count, Vector out, long maxBytes) {
    while (true) {
      int rows = rowsWithinLimit(slots, count);
      if (pickBuilt(slots, rows) || build(slots, rows, maxBytes)) {
        out.gather(built, picks, rows);
        return rows;
      }
    }
  }

  /** Tries to build the lists, and sets the limit by what they took. */
  private boolean build(long[] slots, int count, long maxBytes) {
    int lists = pickDistinct(slots, count);
    builtCount = 0;
    try {
      long bytes = assembler.assemble(builtSlots, lists, lists == 1 ? Long.MAX_VALUE : maxBytes);
      // Aiming at half leaves room for lists that are longer than these.
      long fitting = maxBytes / 2 * lists / Math.max(1, bytes);
      limit = (int) Math.max(1, Math.min(Math.min(picks.length, 2L * limit), fitting));
      builtCount = lists;
      return true;
    } catch (TooManyBytesException e) {
      limit = Math.max(1, lists / 4);
      return false;
    }
  }

  /** How many of the first rows have no more distinct slots than the limit. */
  private int rowsWithinLimit(long[] slots, int count) {
    if (count <= limit) {
      return count;
    }
    int rows = 1;
    for (int lists = 1; rows < count; rows++) {
      lists += slots[rows] == slots[rows - 1] ? 0 : 1;
      if (lists > limit) {
        break;
      }
    }
    return rows;
  }

  /** Finds each slot among those that were built; false if one is not there. */
  private boolean pickBuilt(long[] slots, int count) {
    if (count > 0 && (builtCount == 0 || slots[count - 1] > builtSlots[builtCount - 1])) {
      return false;
    }
    for (int i = 0, at = 0; i < count; i++) {
      while (builtSlots[at] < slots[i]) {
        at++;
      }
      if (builtSlots[at] != slots[i]) {
        return false;
      }
      picks[i] = at;
    }
    return true;
  }

  private int pickDistinct(long[] slots, int count) {
    int last = -1;
    long previous = -1;
    for (int i = 0; i < count; i++) {
      last += (int) ((previous - slots[i]) >>> 63);
      previous = slots[i];
      builtSlots[last] = previous;
      picks[i] = last;
    }
    return last + 1;
  }
}
