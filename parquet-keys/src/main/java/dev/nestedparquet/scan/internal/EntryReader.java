package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Storage;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A cursor on the entries of one column, with their levels and values. It serves the one case in
 * which a nested value is assembled: a shredded variant. It can go to any slot of a node at or
 * above the column's own:
 *
 * <pre>
 *   entry           0  1 | 2  3  4      the first slot crosses a page at the bar
 *   repetition      0  2 | 2  1  0
 *   slot, level 1   0  0 | 0  1  2      so seek(1) goes to entry 3
 * </pre>
 */
public final class EntryReader {
  private static final int WINDOW = 256;

  private final ColumnPages pages;
  private final int level;
  private final LevelReader levels;
  private final ColumnReader column;
  private final int[] repetitions = new int[WINDOW];
  private final int[] definitions = new int[WINDOW];
  private final long[] entries = new long[WINDOW];
  private final Vector values;

  /** The first entries of some slots that were passed, to go back to. */
  private final TreeMap<Long, Long> marks = new TreeMap<>(Map.of(0L, 0L));

  private long lastMarked;
  private long windowStart;
  private int windowSize;
  private boolean hasValues;
  private long entry;

  /** The slots that start before the current entry. */
  private long passed;

  /** Starts at the first entry. {@code level} is that of the node whose slots are sought. */
  public EntryReader(ColumnPages pages, int level) {
    this.pages = pages;
    this.level = level;
    this.levels = new LevelReader(pages);
    ScalarType type =
        leaf().storage() == Storage.TIMESTAMP_NANOS ? ScalarType.BIGINT : leaf().type();
    this.column = new ColumnReader(pages, type, 0, WINDOW);
    this.values = new Vector(type, WINDOW);
  }

  public Leaf leaf() {
    return pages.leaf();
  }

  /** Goes to the first entry of a slot. */
  public void seek(long slot) {
    if (leaf().maxRepetition() == level) {
      entry = slot;
      return;
    }
    if (slot < passed) {
      Map.Entry<Long, Long> earlier = Objects.requireNonNull(marks.floorEntry(slot));
      passed = earlier.getKey();
      entry = earlier.getValue();
    }
    while (passed < slot || repetitions[index()] > level) {
      advance();
    }
  }

  public void advance() {
    if (repetitions[index()] <= level) {
      if (entry - lastMarked >= WINDOW && leaf().maxRepetition() > level) {
        marks.put(passed, entry);
        lastMarked = entry;
      }
      passed++;
    }
    entry++;
  }

  /** Whether there is a current entry, and it is a further element of the list at a level. */
  public boolean continuesList(int listLevel) {
    return entry < pages.slots() && repetitions[index()] == listLevel;
  }

  /** Whether the current entry's definition level is at least this. */
  public boolean reaches(int definition) {
    return definitions[index()] >= definition;
  }

  /** The vector that has the current entry's value at {@link #index()}. Nanoseconds are not cut. */
  public Vector values() {
    index();
    if (!hasValues) {
      KeyKernels.fillAscending(entries, windowStart, windowSize);
      column.read(entries, windowSize, values, Long.MAX_VALUE);
      hasValues = true;
    }
    return values;
  }

  /** The current entry's place in its window, which is decoded if need be. */
  public int index() {
    if (entry < windowStart || entry - windowStart >= windowSize) {
      try {
        if (entry >= pages.slots()) {
          throw new CorruptDataException("it has fewer entries than its sibling columns call for");
        }
        windowSize = levels.open(entry, WINDOW);
        levels.readRepetitions(entry, repetitions, windowSize);
        levels.readDefinitions(entry, definitions, windowSize);
      } catch (RuntimeException e) {
        throw pages.failure(e);
      }
      windowStart = entry;
      hasValues = false;
    }
    return (int) (entry - windowStart);
  }
}
