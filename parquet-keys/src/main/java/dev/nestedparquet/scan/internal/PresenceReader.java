package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Reads, at chosen slots of a node, whether a struct or list of its rows is not null. Any column
 * below that field tells: the field is there if the first entry of the row reaches its definition
 * level. A {@link NodeScan} that keeps every slot finds those first entries.
 */
public final class PresenceReader {
  private final NodeScan scan;
  private final ColumnPages pages;
  private final long[] definitions;
  private final int level;
  private final int presentAt;

  /** Whether the column's slots are the node's, so that any of them can be reached at once. */
  private final boolean ownColumn;

  /** The state before each window that was read, by the window's first slot, to go back to. */
  private final TreeMap<Long, NodeScan.Mark> marks = new TreeMap<>();

  private long windowStart;
  private long windowEnd;

  public PresenceReader(
      RowGroupReader rowGroup, Leaf below, int level, int presentAt, int batchSize) {
    this.pages = rowGroup.pages(below);
    this.scan = new NodeScan(rowGroup, below, level, 0, Map.of(), batchSize);
    this.definitions = scan.definitions();
    this.level = level;
    this.presentAt = presentAt;
    this.ownColumn = below.maxRepetition() == level;
  }

  /** Reads slots that never decrease, as 0 or 1, and returns their number. */
  public int read(long[] slots, int count, Vector out) {
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      if (slots[i] < windowStart || slots[i] >= windowEnd) {
        moveTo(slots[i]);
      }
      values[i] = (presentAt - 1 - definitions[(int) (slots[i] - windowStart)]) >>> 63;
    }
    return count;
  }

  private void moveTo(long slot) {
    if (slot < windowStart) {
      Map.Entry<Long, NodeScan.Mark> earlier = Objects.requireNonNull(marks.floorEntry(slot));
      scan.reset(earlier.getValue());
      windowEnd = earlier.getKey();
    }
    marks.putIfAbsent(windowEnd, scan.mark());
    if (ownColumn) {
      scan.restrictToSlots(slot, pages.slots());
      windowEnd = slot;
    } else {
      windowEnd = Math.max(windowEnd, scan.jumpToPageOf(level, slot));
    }
    while (slot >= windowEnd) {
      if (!scan.hasNext()) {
        throw pages.failure(new CorruptDataException("it has fewer rows than its sibling columns"));
      }
      marks.putIfAbsent(windowEnd, scan.mark());
      windowStart = windowEnd;
      windowEnd += scan.next();
    }
  }
}
