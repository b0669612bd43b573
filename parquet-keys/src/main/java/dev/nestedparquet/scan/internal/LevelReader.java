package dev.nestedparquet.scan.internal;

import dev.nestedparquet.scan.internal.decode.Gaps;
import dev.nestedparquet.scan.internal.decode.HybridDecoder;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.page.ColumnPages;
import dev.nestedparquet.scan.internal.page.Page;
import org.jspecify.annotations.Nullable;

/** Reads the levels of one column, from any slot, and none of its values. */
final class LevelReader {
  private final ColumnPages pages;
  private final HybridDecoder repetitions = new HybridDecoder("repetition level");
  private final HybridDecoder definitions = new HybridDecoder("definition level");
  private @Nullable Page page;

  // Each kind is decoded only when it is asked for, so each has a place of its own.
  private long nextRepetition;
  private long nextDefinition;

  LevelReader(ColumnPages pages) {
    this.pages = pages;
  }

  /** Goes to the page of a slot; returns how many of the wanted slots from there it holds. */
  int open(long slot, long wanted) {
    if (page == null || !page.holds(slot) || slot < Math.max(nextRepetition, nextDefinition)) {
      page = pages.move(page, slot);
      repetitions.startLevels(page.repetitions(), pages.leaf().maxRepetition());
      definitions.startLevels(page.definitions(), pages.leaf().maxDefinition());
      nextRepetition = page.location().firstSlot();
      nextDefinition = nextRepetition;
    }
    return (int) Math.min(wanted, page.location().endSlot() - slot);
  }

  /** Reads levels of slots that were just opened. */
  void readRepetitions(long slot, int[] out, int count) {
    repetitions.skip((int) (slot - nextRepetition));
    repetitions.read(out, count);
    nextRepetition = slot + count;
    if (slot == 0 && out[0] != 0) {
      throw new CorruptDataException("its first entry does not start a record");
    }
  }

  void readDefinitions(long slot, int[] out, int count) {
    definitionsAt(slot, count).read(out, count);
  }

  /** Notes which of the slots have a definition level below {@code least}. */
  void findGaps(long slot, int count, int least, Gaps gaps) {
    definitionsAt(slot, count).findBelow(least, count, gaps);
  }

  private HybridDecoder definitionsAt(long slot, int count) {
    definitions.skip((int) (slot - nextDefinition));
    nextDefinition = slot + count;
    return definitions;
  }
}
