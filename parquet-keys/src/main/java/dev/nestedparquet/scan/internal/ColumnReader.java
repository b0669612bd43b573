package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Conversion;
import dev.nestedparquet.scan.internal.decode.Conversions;
import dev.nestedparquet.scan.internal.decode.Gaps;
import dev.nestedparquet.scan.internal.decode.HybridDecoder;
import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.page.Page;
import dev.nestedparquet.scan.internal.vector.TooManyBytesException;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of one column at chosen slots. That one operation is the plain scan, the late
 * read of rows that passed a filter, and the join of an ancestor to its descendants' rows.
 *
 * <p>It decodes a window of slots at a time, from the first slot that is wanted. A page stores only
 * the values that are not null, so they are spread out over the gaps that the definition levels
 * show. A slot's value then lies at its offset in the window:
 *
 * <pre>
 *   slot         8  9 10 11 | 12 13      a page, and so a window, ends at the bar
 *   definition   3  1  3  2 |  3  3      the highest is 3
 *   stored       a  b       |  c  d
 *   spread       a  -  b  - |  c  d
 * </pre>
 *
 * <p>Reading slots 10, 10, 11 and 13 gives b, b, null and d. A page that holds no wanted slot is
 * not decompressed.
 */
public final class ColumnReader {
  private static final int MAX_WINDOW = 4096;

  private final ColumnPages pages;
  private final Leaf leaf;
  private final Conversion conversion;
  private final HybridDecoder definitions = new HybridDecoder("definition level");
  private final HybridDecoder idDecoder = new HybridDecoder("dictionary id");

  private @Nullable Page page;
  private @Nullable ValueDecoder valueDecoder;
  private @Nullable Vector dictionary;

  /** The window: its values, or on a dictionary page their ids. */
  private final Vector values;

  private final int[] ids;
  private final Gaps gaps;
  private final int rowAt;
  private long windowStart;
  private long windowEnd;

  /** The most slots in a window. It shrinks on a page whose values take far more than it does. */
  private int windowLimit;

  /**
   * Reads a column as a type.
   *
   * @param rowAt the least definition level of a slot that matters; the value of any other, which
   *     is a placeholder that the caller drops, is arbitrary
   */
  public ColumnReader(ColumnPages pages, ScalarType type, int rowAt, int batchSize) {
    this.pages = pages;
    this.leaf = pages.leaf();
    this.rowAt = rowAt;
    try {
      this.conversion = Conversions.of(leaf, type);
    } catch (CorruptDataException e) {
      throw pages.failure(e);
    }
    int window = (int) Math.min(Math.min(MAX_WINDOW, batchSize), pages.slots());
    values = new Vector(type, window);
    ids = new int[window];
    gaps = new Gaps(window);
  }

  /**
   * Reads slots that never decrease. The next call may start anywhere, though going back is slow.
   * The vector may borrow the page, so it is valid until then.
   *
   * @param maxBytes it stops at the end of the window in which it has copied more than this
   * @return how many of the first slots it read, which is at least one
   */
  public int read(long[] slots, int count, Vector out, long maxBytes) {
    out.reset();
    if (out.holdsBytes() && count > 0 && borrowWindow(slots, count, out)) {
      return count;
    }
    return append(slots, count, out, 0, maxBytes);
  }

  /** Like {@link #read}, but it adds to the vector's first {@code at} values, and never borrows. */
  public int append(long[] slots, int count, Vector out, int at, long maxBytes) {
    out.ensureCapacity(at + count);
    int before = out.storedBytes();
    int from = 0;
    try {
      while (from < count && out.storedBytes() - before <= maxBytes) {
        moveTo(slots[from]);
        int to = SortedSlots.firstAtLeast(slots, from, count, windowEnd);
        from = gather(slots, from, to, out, at);
      }
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
    return from;
  }

  /**
   * Gives each slot the byte that a table has for its dictionary entry, and reads no value.
   *
   * @param table makes the table from the dictionary, whose last entry is the null
   * @return false if a slot lies in a page that does not use the dictionary
   */
  public boolean lookUp(long[] slots, int count, Function<Vector, byte[]> table, byte[] out) {
    for (int from = 0; from < count; ) {
      try {
        moveTo(slots[from]);
      } catch (RuntimeException e) {
        throw pages.failure(e);
      }
      if (dictionary == null) {
        return false;
      }
      int to = SortedSlots.firstAtLeast(slots, from, count, windowEnd);
      gatherFromTable(ids, table.apply(dictionary), slots, windowStart, from, to, out);
      from = to;
    }
    return true;
  }

  /**
   * Copies no bytes if all slots lie in one window of plain values. So a long string of a parent
   * costs nothing in the batches of its children.
   */
  private boolean borrowWindow(long[] slots, int count, Vector out) {
    try {
      moveTo(slots[0]);
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
    if (dictionary != null || slots[count - 1] >= windowEnd) {
      return false;
    }
    out.borrow(values.bytes());
    gatherValues(values.values(), slots, windowStart, 0, count, out.values(), 0);
    if (values.mayHaveNulls()) {
      gatherNulls(values.nulls(), slots, windowStart, 0, count, out.writableNulls(), 0);
    }
    return true;
  }

  private void moveTo(long slot) {
    while (slot < windowStart || slot >= windowEnd) {
      try {
        decodeWindow(slot);
      } catch (TooManyBytesException e) {
        windowLimit = Math.max(1, windowLimit / 8);
        startPage(slot);
      }
    }
  }

  private void decodeWindow(long slot) {
    Page current = page;
    if (current == null || !current.holds(slot)) {
      windowLimit = ids.length;
      current = startPage(slot);
    } else if (slot < windowEnd) {
      current = startPage(slot);
    }
    int skipped = definitions.count(leaf.maxDefinition(), (int) (slot - windowEnd), ids);
    int slots = (int) Math.min(windowLimit, current.location().endSlot() - slot);
    definitions.findBelow(leaf.maxDefinition(), slots, gaps);
    int stored = slots - gaps.size();
    values.reset();
    if (valueDecoder != null) {
      valueDecoder.skip(skipped);
      valueDecoder.read(values, stored);
      conversion.apply(values, stored);
      gaps.spread(values.values(), slots);
    } else {
      idDecoder.skip(skipped);
      idDecoder.read(ids, stored);
      gaps.spread(ids, slots, Objects.requireNonNull(dictionary).capacity() - 1);
    }
    if (gaps.highestLevel() >= rowAt) {
      gaps.mark(values.writableNulls());
    }
    windowStart = slot;
    windowEnd = slot + slots;
  }

  private Page startPage(long slot) {
    Page started = pages.move(page, slot);
    page = started;
    definitions.startLevels(started.definitions(), leaf.maxDefinition());
    if (ChunkInfo.isDictionary(started.encoding())) {
      dictionary = pages.dictionary(values.type());
      valueDecoder = null;
      idDecoder.startIds(started.values(), dictionary.capacity() - 1);
    } else {
      dictionary = null;
      valueDecoder = pages.values(started);
    }
    windowStart = started.location().firstSlot();
    windowEnd = windowStart;
    return started;
  }

  /**
   * Writes the value at each {@code slots[i]} to the index {@code at + i}, and returns the end of
   * the range that it wrote.
   */
  private int gather(long[] slots, int from, int to, Vector out, int at) {
    Vector entries = dictionary;
    if (entries != null && (at + from == 0 || out.dictionary() != null)) {
      out.useDictionary(entries);
      gatherEntries(ids, entries.values(), slots, windowStart, from, to, out, at);
    } else if (entries != null) {
      // A dictionary page follows plain ones, which is rare. Each entry is copied by itself.
      out.set(at + from, entries, ids[(int) (slots[from] - windowStart)]);
      return from + 1;
    } else {
      // The chunk may have fallen back to plain values in the middle of the batch.
      out.dropDictionary(at + from);
      if (out.holdsBytes()) {
        gatherBytes(slots, from, to, out, at);
      } else {
        gatherValues(values.values(), slots, windowStart, from, to, out.values(), at);
      }
    }
    if (values.mayHaveNulls()) {
      gatherNulls(values.nulls(), slots, windowStart, from, to, out.writableNulls(), at);
    }
    return to;
  }

  private static void gatherEntries(
      int[] ids, long[] entries, long[] slots, long start, int from, int to, Vector out, int at) {
    int[] outIds = out.ids();
    long[] outValues = out.values();
    for (int i = from; i < to; i++) {
      int id = ids[(int) (slots[i] - start)];
      outIds[at + i] = id;
      outValues[at + i] = entries[id];
    }
  }

  private static void gatherFromTable(
      int[] ids, byte[] table, long[] slots, long start, int from, int to, byte[] out) {
    for (int i = from; i < to; i++) {
      out[i] = table[ids[(int) (slots[i] - start)]];
    }
  }

  private static void gatherValues(
      long[] source, long[] slots, long start, int from, int to, long[] out, int at) {
    for (int i = from; i < to; i++) {
      out[at + i] = source[(int) (slots[i] - start)];
    }
  }

  private static void gatherNulls(
      boolean[] source, long[] slots, long start, int from, int to, boolean[] out, int at) {
    for (int i = from; i < to; i++) {
      out[at + i] = source[(int) (slots[i] - start)];
    }
  }

  /** Copies each value once, however many rows it is joined to: the page will be reused. */
  private void gatherBytes(long[] slots, int from, int to, Vector out, int at) {
    long[] source = values.values();
    long[] target = out.values();
    byte[] bytes = values.bytes();
    if (slots[to - 1] - slots[from] < 2L * (to - from)) {
      gatherValues(source, slots, windowStart, from, to, target, at);
      storeRange(bytes, out, at + from, at + to);
      return;
    }
    for (int i = from; i < to; i++) {
      long value = source[(int) (slots[i] - windowStart)];
      target[at + i] =
          i > from && slots[i] == slots[i - 1]
              ? target[at + i - 1]
              : out.store(bytes, Vector.start(value), Vector.length(value));
    }
  }

  /** Copies in one piece all bytes that some references span, and points them at the copy. */
  private static void storeRange(byte[] bytes, Vector out, int from, int to) {
    long[] references = out.values();
    int first = from;
    int last = to - 1;
    // The values lie in the order of their slots. A null or an empty one may point anywhere.
    while (first < last && Vector.length(references[first]) == 0) {
      first++;
    }
    while (last > first && Vector.length(references[last]) == 0) {
      last--;
    }
    int start = Vector.start(references[first]);
    long copy = out.store(bytes, start, Vector.end(references[last]) - start);
    long shift = (long) (Vector.start(copy) - start) << Integer.SIZE;
    for (int i = from; i < to; i++) {
      references[i] = Vector.length(references[i]) == 0 ? 0 : references[i] + shift;
    }
  }
}
