package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Gaps;
import dev.nestedparquet.scan.internal.decode.Kernels;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.internal.FileFault;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Scans the rows of one node, a batch at a time, from the levels of one column at or below it: the
 * <em>driver</em>. For each row it can give the slot and the list position of the row itself and of
 * every ancestor, and the definition level. Each such array is a <em>lane</em>, and is computed
 * only if it was asked for before the first batch.
 *
 * <p>An entry starts a new slot of the node at level L if its repetition level is at most L. It is
 * a row if its definition level shows that the element exists. For the records {@code [[a, b], [],
 * [c]]}, {@code []} and {@code [[d]]}, where an inner element exists from definition level 2:
 *
 * <pre>
 *   value           a  b | -  c  -  d      the first record crosses a page at the bar
 *   repetition      0  2 | 1  1  0  0
 *   definition      2  2 | 1  2  0  2
 *   slot, level 0   0  0 | 0  0  1  2
 *   slot, level 1   0  0 | 1  2  3  4      slot 3 is a placeholder
 *   slot, level 2   0  1 | 2  3  4  5      so are 2 and 4
 *   position, 1     0  0 | 1  2  0  0
 *   row of level 2  y  y | n  y  n  y
 * </pre>
 *
 * <p>The last slot and position of each level carry over from batch to batch, so neither pages nor
 * batches need end at a record. Keeping the placeholders gives the outer join with the ancestors.
 */
public final class NodeScan {
  private final RowGroupReader rowGroup;
  private final ColumnPages pages;
  private final LevelReader levels;
  private final int level;
  private final int driverLevel;
  private final int rowAt;
  private final int batchSize;

  private final int[] repetitions;
  private final int[] definitions;
  private final int[] kept;
  private final Gaps placeholders;

  private final Map<Integer, long[]> slotLanes = new TreeMap<>();
  private final Map<Integer, long[]> positionLanes = new TreeMap<>();
  private long @Nullable [] definitionLane;
  private final List<long[]> lanes = new ArrayList<>();
  private boolean countsRecords;

  private final Map<Integer, Leaf> anchors;
  private final long[] lastSlot;
  private final long[] lastPosition;
  private long next;
  private long end;

  /** The state between two batches. */
  public static final class Mark {
    private final long next;
    private final long[] lastSlot;
    private final long[] lastPosition;

    private Mark(NodeScan scan) {
      next = scan.next;
      lastSlot = scan.lastSlot.clone();
      lastPosition = scan.lastPosition.clone();
    }
  }

  /**
   * Starts at the driver's first entry.
   *
   * @param rowAt the least definition level of an entry that is kept; 0 keeps every placeholder
   * @param anchors by level, a column of that node which is read anyway; after a jump it tells
   *     where the node's slots go on, which otherwise takes counting the driver's skipped levels
   */
  public NodeScan(
      RowGroupReader rowGroup,
      Leaf driver,
      int level,
      int rowAt,
      Map<Integer, Leaf> anchors,
      int batchSize) {
    this.rowGroup = rowGroup;
    this.pages = rowGroup.pages(driver);
    this.levels = new LevelReader(pages);
    this.level = level;
    this.driverLevel = driver.maxRepetition();
    this.rowAt = rowAt;
    this.anchors = anchors;
    this.batchSize = batchSize;
    repetitions = new int[batchSize];
    definitions = new int[batchSize];
    kept = new int[batchSize];
    placeholders = new Gaps(batchSize);
    lastSlot = new long[level + 1];
    lastPosition = new long[level + 1];
    Arrays.fill(lastSlot, -1);
    end = pages.slots();
  }

  /** The lane of each row's slot at a level: its own, or an ancestor's. */
  public long[] slots(int ofLevel) {
    return slotLanes.computeIfAbsent(ofLevel, unused -> newLane());
  }

  /** The lane of the index that each row, or its ancestor at a level, has in its list. */
  public long[] positions(int ofLevel) {
    return positionLanes.computeIfAbsent(ofLevel, unused -> newLane());
  }

  /** The lane of each row's definition level in the driver. */
  public long[] definitions() {
    if (definitionLane == null) {
      definitionLane = newLane();
    }
    return definitionLane;
  }

  /** Enables {@link #lastRecord()} and {@link #skipToRecord}. Call it before the first batch. */
  public void countRecords() {
    countsRecords = true;
  }

  /** The record that the last batch ended in; -1 before the first. */
  public long lastRecord() {
    return driverLevel == 0 ? next - 1 : lastSlot[0];
  }

  public boolean hasNext() {
    return next < end;
  }

  /** Fills the lanes from the next entries, and returns the rows among them, which may be none. */
  public int next() {
    try {
      long first = next;
      boolean selects = rowAt > 0 || level < driverLevel;
      int count = advance(end, selects || definitionLane != null);
      if (!selects && definitionLane == null) {
        return count;
      }
      if (definitionLane == null && level == driverLevel) {
        levels.findGaps(first, count, rowAt, placeholders);
        lanes.forEach(lane -> placeholders.close(lane, count));
        return count - placeholders.size();
      }
      int rows = select(first, count);
      if (rows < count) {
        retain(kept, rows);
      }
      return rows;
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  /** Keeps the rows of the current batch that have these rising indexes. */
  public void retain(int[] rows, int count) {
    for (long[] lane : lanes) {
      KeyKernels.retain(lane, rows, count);
    }
  }

  /** Limits the scan to a range of the driver's slots. Ask for all lanes first. */
  public void restrictToSlots(long from, long to) {
    end = to;
    if (from > 0 && usesRepetitions()) {
      skipToRecord(rowGroup.locator(pages.leaf()).recordBefore(from));
    }
    countUpTo(from);
  }

  /** Limits the scan to a range of records. Ask for all lanes first. */
  public void restrictToRecords(long from, long to) {
    skipToRecord(from);
    end = rowGroup.locator(pages.leaf()).slotOf(to);
  }

  /** Goes on at the start of a record, unless the scan is already there or beyond. */
  public void skipToRecord(long record) {
    if (record <= Math.max(0, lastRecord())) {
      return;
    }
    RecordLocator locator = rowGroup.locator(pages.leaf());
    if (usesRepetitions()) {
      locator.note(next, lastSlot[0] + 1);
    }
    long slot = locator.slotOf(record);
    if (slot <= next) {
      return;
    }
    List<Integer> inner =
        slotLanes.keySet().stream().filter(l -> l > 0 && l < driverLevel).toList();
    if (slot < end && !anchors.keySet().containsAll(inner)) {
      jumpToPageOf(driverLevel, slot);
      countUpTo(slot);
      return;
    }
    next = slot;
    lastSlot[0] = record - 1;
    if (slot < end) {
      for (int ancestor : inner) {
        Leaf anchor = Objects.requireNonNull(anchors.get(ancestor));
        lastSlot[ancestor] = rowGroup.locator(anchor).slotOf(record) - 1;
      }
    }
  }

  /**
   * Goes ahead to the page in which a slot of a level starts, if a map tells where that is.
   * Positions are then unknown until the next record.
   *
   * @return that level's slots before the page; -1 if it did not move
   */
  long jumpToPageOf(int ofLevel, long slot) {
    long[] before = pages.slotsBeforePageOf(ofLevel, slot);
    if (before == null || before[driverLevel] <= next) {
      return -1;
    }
    next = before[driverLevel];
    Arrays.setAll(lastSlot, ancestor -> before[ancestor] - 1);
    return before[ofLevel];
  }

  public Mark mark() {
    return new Mark(this);
  }

  public void reset(Mark mark) {
    next = mark.next;
    System.arraycopy(mark.lastSlot, 0, lastSlot, 0, lastSlot.length);
    System.arraycopy(mark.lastPosition, 0, lastPosition, 0, lastPosition.length);
  }

  private long[] newLane() {
    long[] lane = new long[batchSize];
    lanes.add(lane);
    return lane;
  }

  private boolean usesRepetitions() {
    return driverLevel > 0
        && (countsRecords
            || level < driverLevel
            || !positionLanes.isEmpty()
            || slotLanes.size() > (slotLanes.containsKey(driverLevel) ? 1 : 0));
  }

  private void countUpTo(long slot) {
    try {
      while (next < slot && usesRepetitions()) {
        advance(slot, false);
      }
      next = Math.max(next, slot);
    } catch (RuntimeException e) {
      throw pages.failure(e);
    }
  }

  /** Fills the slot and position lanes for the next entries, and returns their number. */
  private int advance(long limit, boolean needsDefinitions) {
    boolean repeats = usesRepetitions();
    int count = (int) Math.min(batchSize, limit - next);
    if (repeats || needsDefinitions) {
      count = levels.open(next, count);
    }
    if (repeats) {
      levels.readRepetitions(next, repetitions, count);
      countSlots(count);
      countPositions(count);
    }
    long[] own = slotLanes.get(driverLevel);
    if (own != null) {
      KeyKernels.fillAscending(own, next, count);
    }
    next += count;
    long records = rowGroup.info().records();
    if (repeats
        && (lastSlot[0] >= records || (next == pages.slots() && lastSlot[0] < records - 1))) {
      throw new CorruptDataException(
          "its levels do not give the row group's " + records + " records");
    }
    return count;
  }

  private void countSlots(int count) {
    slotLanes.forEach(
        (ofLevel, lane) -> {
          if (ofLevel < driverLevel) {
            lastSlot[ofLevel] =
                Kernels.BEST.slots(repetitions, count, ofLevel, lastSlot[ofLevel], lane);
          }
        });
    if (!slotLanes.containsKey(0)) {
      lastSlot[0] += Kernels.BEST.countSlots(repetitions, count, 0);
    }
  }

  private void countPositions(int count) {
    positionLanes.forEach(
        (ofLevel, lane) -> {
          if (lastPosition[ofLevel] > Integer.MAX_VALUE - count) {
            throw new FileFault(
                Code.LIMIT_EXCEEDED, "a list is too long for its positions to fit an int");
          }
          lastPosition[ofLevel] =
              KeyKernels.positions(repetitions, count, ofLevel, lastPosition[ofLevel], lane);
        });
  }

  /** Fills the definition lane, and puts the indexes of the rows in {@link #kept}. */
  private int select(long first, int count) {
    levels.readDefinitions(first, definitions, count);
    if (definitionLane != null) {
      for (int i = 0; i < count; i++) {
        definitionLane[i] = definitions[i];
      }
    }
    if (level < driverLevel) {
      // An entry that only goes on with a deeper list is no slot of this node.
      for (int i = 0; i < count; i++) {
        definitions[i] |= (level - repetitions[i]) >> 31;
      }
    }
    return KeyKernels.select(definitions, count, rowAt, kept);
  }
}
