package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Conversion;
import dev.nestedparquet.scan.internal.decode.Conversions;
import dev.nestedparquet.scan.internal.decode.HybridDecoder;
import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.page.Page;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of one column at chosen slots. That one operation is the plain scan, the late
 * read of rows that passed a filter, and the join of an ancestor to its descendants' rows.
 *
 * <p>It decodes a window of slots at a time, from the first slot that is wanted. A page stores only
 * the values that are not null, so the definition levels give each slot its value's index:
 *
 * <pre>
 *   slot          8  9 10 11 | 12 13      a page, and so a window, ends at the bar
 *   definition    3  1  3  2 |  3  3      the highest is 3
 *   value index   0  -  1  - |  0  1
 * </pre>
 *
 * <p>Reading slots 10, 10, 11 and 13 gives value 1 of the first window twice, a null, and value 1
 * of the second. A page that holds no wanted slot is not decompressed.
 */
public final class ColumnReader {
  private static final int MAX_WINDOW = 4096;
  private static final int[] ASCENDING = IntStream.range(0, MAX_WINDOW).toArray();

  private final ColumnPages pages;
  private final Leaf leaf;
  private final Conversion conversion;
  private final HybridDecoder definitions = new HybridDecoder("definition level");
  private final HybridDecoder idDecoder = new HybridDecoder("dictionary id");

  private @Nullable Page page;
  private @Nullable ValueDecoder valueDecoder;
  private @Nullable Vector dictionary;

  /** The index of the spare last element of {@link #values} and {@link #ids}, which nulls get. */
  private final int absent;

  private final Vector values;
  private final int[] ids;
  private final int[] valueIndexes;
  private boolean windowHasNulls;
  private long windowStart;
  private long windowEnd;

  /** For each row of the batch, its index in the window's values. */
  private final int[] picks;

  public ColumnReader(ColumnPages pages, ScalarType type, int batchSize) {
    this.pages = pages;
    this.leaf = pages.leaf();
    try {
      this.conversion = Conversions.of(leaf, type);
    } catch (CorruptDataException e) {
      throw pages.failure(e);
    }
    absent = (int) Math.min(Math.min(MAX_WINDOW, batchSize), pages.slots());
    values = new Vector(type, absent + 1);
    ids = new int[absent + 1];
    valueIndexes = new int[absent];
    picks = new int[batchSize];
  }

  /**
   * Reads slots that never decrease. The next call may start anywhere, though going back is slow.
   */
  public void read(long[] slots, int count, Vector out) {
    out.reset();
    try {
      for (int from = 0; from < count; ) {
        if (slots[from] < windowStart || slots[from] >= windowEnd) {
          decodeWindow(slots[from]);
        }
        int to = SortedSlots.firstAtLeast(slots, from, count, windowEnd);
        pick(slots, from, to, out);
        gather(from, to, out);
        from = to;
      }
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  private void decodeWindow(long slot) {
    Page current = page;
    if (current == null || !current.holds(slot) || slot < windowEnd) {
      current = startPage(slot);
    }
    int skipped = definitions.count(leaf.maxDefinition(), (int) (slot - windowEnd), valueIndexes);
    int slots = (int) Math.min(absent, current.location().endSlot() - slot);
    int present =
        definitions.skipRunOf(leaf.maxDefinition(), slots)
            ? slots
            : definitions.readValueIndexes(valueIndexes, slots, absent, ASCENDING);
    if (valueDecoder == null) {
      idDecoder.skip(skipped);
      idDecoder.read(ids, present);
    } else {
      values.reset();
      valueDecoder.skip(skipped);
      valueDecoder.read(values, present);
      conversion.apply(values, present);
    }
    windowHasNulls = present < slots;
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
      ids[absent] = dictionary.capacity() - 1;
      idDecoder.startIds(started.values(), ids[absent]);
    } else {
      dictionary = null;
      valueDecoder =
          ValueDecoder.start(
              leaf, started.encoding(), started.values(), started.location().slots());
    }
    windowEnd = started.location().firstSlot();
    return started;
  }

  private void pick(long[] slots, int from, int to, Vector out) {
    long start = windowStart;
    if (!windowHasNulls) {
      for (int i = from; i < to; i++) {
        picks[i] = (int) (slots[i] - start);
      }
      return;
    }
    // The nulls of a window are often all placeholders, which no row picks.
    int anyAbsent = 0;
    for (int i = from; i < to; i++) {
      int index = valueIndexes[(int) (slots[i] - start)];
      picks[i] = index;
      anyAbsent |= absent - 1 - index;
    }
    if (anyAbsent < 0) {
      boolean[] nulls = out.writableNulls();
      for (int i = from; i < to; i++) {
        nulls[i] = picks[i] == absent;
      }
    }
  }

  private void gather(int from, int to, Vector out) {
    Vector entries = dictionary;
    if (entries != null && (from == 0 || out.dictionary() != null)) {
      out.useDictionary(entries);
      gatherEntries(entries.values(), from, to, out.ids(), out.values());
      return;
    }
    // The batch has plain values, if only because the chunk fell back to them in its middle.
    out.dropDictionary(from);
    if (entries != null) {
      for (int i = from; i < to; i++) {
        out.set(i, entries, ids[picks[i]]);
      }
    } else if (out.holdsBytes()) {
      gatherBytes(from, to, out);
    } else {
      gatherValues(values.values(), from, to, out.values());
    }
  }

  private void gatherEntries(long[] entries, int from, int to, int[] outIds, long[] out) {
    for (int i = from; i < to; i++) {
      int id = ids[picks[i]];
      outIds[i] = id;
      out[i] = entries[id];
    }
  }

  private void gatherValues(long[] source, int from, int to, long[] out) {
    for (int i = from; i < to; i++) {
      out[i] = source[picks[i]];
    }
  }

  /** Copies each value once, however many rows it is joined to: the page will be reused. */
  private void gatherBytes(int from, int to, Vector out) {
    long[] source = values.values();
    long[] target = out.values();
    byte[] bytes = values.bytes();
    for (int i = from; i < to; i++) {
      long value = source[picks[i]];
      target[i] =
          i > from && picks[i] == picks[i - 1]
              ? target[i - 1]
              : out.store(bytes, Vector.start(value), Vector.length(value));
    }
  }
}
