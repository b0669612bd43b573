package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Kernels;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Picks the entries of one column that lie within chosen slots of a node above it. A slot of the
 * node at level L starts at each entry whose repetition level is at most L. For L = 0:
 *
 * <pre>
 *   entry        0  1  2  3 | 4  5  6      a page, and so a window, ends at the bar
 *   repetition   0  1  0  0 | 1  1  0
 *   slot         0  0  1  2 | 2  2  3
 * </pre>
 *
 * <p>Selecting slots 0 and 2 gives the entries 0, 1 and 3, and then 4 and 5. To reach a far slot it
 * jumps by the offset index, if the file has one, so the pages between are not decompressed.
 */
public final class EntrySelector {
  private static final int MAX_WINDOW = 4096;

  private final RowGroupReader rowGroup;
  private final ColumnPages pages;
  private final LevelReader levels;
  private final int level;
  private final @Nullable Leaf anchor;
  private final int[] repetitions;
  private final int[] definitions;
  private final Entries selected;

  /** The first entry of each window that was read, by the slots that start before it. */
  private final TreeMap<Long, Long> marks = new TreeMap<>(Map.of(0L, 0L));

  private long windowStart;
  private int windowSize;

  /** The slots that start in the window, from the first to before the end. */
  private long firstSlot;

  private long endSlot;

  /** Where in the window each of those starts. It is filled only if a selection needs it. */
  private final int[] starts;

  private boolean hasStarts;

  /**
   * Selects by the slots of the node at a level.
   *
   * @param anchor a column of that node itself, which tells in which record a slot lies; without
   *     one, only the slots of the root can be jumped to
   */
  public EntrySelector(
      RowGroupReader rowGroup, Leaf leaf, int level, @Nullable Leaf anchor, int batchSize) {
    this.rowGroup = rowGroup;
    this.pages = rowGroup.pages(leaf);
    this.levels = new LevelReader(pages);
    this.level = level;
    this.anchor = level == 0 ? null : anchor;
    int window = (int) Math.min(Math.min(MAX_WINDOW, batchSize), pages.slots());
    repetitions = new int[window];
    definitions = new int[window];
    starts = new int[window];
    selected = new Entries(window);
  }

  /** The most entries that are handed over at a time. */
  public int window() {
    return repetitions.length;
  }

  /** Hands over the entries of rising slots. The next call may start anywhere. */
  public void select(long[] slots, int count, Consumer<Entries> receiver) {
    selected.clear();
    for (int from = 0; from < count; ) {
      int to = endOfRun(slots, from, count);
      selectRun(slots[from], slots[to - 1] + 1, receiver);
      from = to;
    }
    flush(receiver);
  }

  private static int endOfRun(long[] slots, int from, int count) {
    if (slots[count - 1] - slots[from] == count - 1 - from) {
      return count;
    }
    int to = from + 1;
    while (slots[to] == slots[to - 1] + 1) {
      to++;
    }
    return to;
  }

  private void selectRun(long first, long end, Consumer<Entries> receiver) {
    if (first < firstSlot || first >= endSlot) {
      flush(receiver);
      seek(first);
    }
    int from = startOf(first);
    // A slot is known to be over only where the next one starts, or the column ends.
    while (end >= endSlot) {
      selected.add(repetitions, definitions, windowStart, from, windowSize);
      if (end == endSlot && windowStart + windowSize == pages.slots()) {
        return;
      }
      flush(receiver);
      nextWindow();
      from = 0;
    }
    selected.add(repetitions, definitions, windowStart, from, startOf(end));
  }

  private void flush(Consumer<Entries> receiver) {
    if (selected.size() > 0) {
      receiver.accept(selected);
      selected.clear();
    }
  }

  private int startOf(long slot) {
    if (!hasStarts) {
      KeyKernels.starts(repetitions, windowSize, level, starts);
      hasStarts = true;
    }
    return starts[(int) (slot - firstSlot)];
  }

  /** Goes to the window in which a slot starts. */
  private void seek(long slot) {
    if (slot < firstSlot) {
      Map.Entry<Long, Long> earlier = Objects.requireNonNull(marks.floorEntry(slot));
      moveTo(earlier.getValue(), earlier.getKey());
    }
    try {
      jumpTowards(slot);
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
    while (slot >= endSlot) {
      nextWindow();
    }
  }

  /**
   * Goes to the start of the slot's page, if a map tells it. Else goes to the start of its record,
   * if that is likely to lie half a page or more ahead.
   */
  private void jumpTowards(long slot) {
    long next = windowStart + windowSize;
    long[] before = pages.slotsBeforePageOf(level, slot);
    if (before != null) {
      if (before[before.length - 1] > next) {
        moveTo(before[before.length - 1], before[level]);
      }
      return;
    }
    if (next == pages.slots() || (level > 0 && anchor == null)) {
      return;
    }
    long slots = anchor == null ? rowGroup.info().records() : rowGroup.pages(anchor).slots();
    double entriesAhead = (double) (slot - endSlot) * pages.slots() / slots;
    RecordLocator own = rowGroup.locator(pages.leaf());
    RecordLocator above = anchor == null ? null : rowGroup.locator(anchor);
    if (2 * entriesAhead < pages.slotsOf(pages.pageOf(next))
        || !own.isIndexed()
        || (above != null && !above.isIndexed())) {
      return;
    }
    long record = above == null ? slot : above.recordOf(slot);
    long slotsBefore = above == null ? record : above.slotOf(record);
    if (slotsBefore > endSlot && slotsBefore <= slot) {
      moveTo(own.slotOf(record), slotsBefore);
    }
  }

  private void moveTo(long entry, long slotsBefore) {
    windowStart = entry;
    windowSize = 0;
    firstSlot = slotsBefore;
    endSlot = slotsBefore;
  }

  private void nextWindow() {
    moveTo(windowStart + windowSize, endSlot);
    try {
      if (windowStart >= pages.slots()) {
        throw wrongNumberOfSlots();
      }
      windowSize = levels.open(windowStart, repetitions.length);
      levels.readRepetitions(windowStart, repetitions, windowSize);
      levels.readDefinitions(windowStart, definitions, windowSize);
      endSlot += Kernels.BEST.countSlots(repetitions, windowSize, level);
      if (level == 0 && endSlot > rowGroup.info().records()) {
        throw wrongNumberOfSlots();
      }
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
    hasStarts = false;
    marks.put(firstSlot, windowStart);
  }

  private CorruptDataException wrongNumberOfSlots() {
    return new CorruptDataException(
        level == 0
            ? "its levels do not give the row group's " + rowGroup.info().records() + " records"
            : "it has fewer rows than its sibling columns");
  }
}
