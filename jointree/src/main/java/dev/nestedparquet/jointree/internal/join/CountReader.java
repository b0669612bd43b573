package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Counts, for chosen rows of a parent, the child rows that a source gives: a merge on their slots.
 */
final class CountReader implements SlotRead {
  private final ChainSource chain;
  private final RowSource children;
  private final long[] parents;

  /** Places to go back to, each by the first parent whose children all lie after it. */
  private final TreeMap<Long, Runnable> marks = new TreeMap<>();

  /** The rows of the children's current batch, and how many of them were passed. */
  private int size;

  private int at;
  private long firstUnseen;

  private long counted = -1;
  private long total;
  private long firstRecord;
  private long lastRecord;

  /** The children are the rows of the chain, perhaps filtered. */
  CountReader(ChainSource chain, RowSource children, Occurrence parent) {
    this.chain = chain;
    this.children = children;
    this.parents = children.slots(parent);
    chain.countRecords();
  }

  /** Says which records the parents of the next read lie in, so that others are not scanned. */
  void expectRecords(long first, long last) {
    firstRecord = first;
    lastRecord = last;
  }

  @Override
  public int read(long[] slots, int count, Vector out) {
    if (slots[0] < counted) {
      Map.Entry<Long, Runnable> mark = Objects.requireNonNull(marks.floorEntry(slots[0]));
      mark.getValue().run();
      firstUnseen = mark.getKey();
      size = 0;
      at = 0;
    }
    children.skipTo(firstRecord);
    long[] values = out.values();
    for (int i = 0; i < count; i++) {
      if (slots[i] != counted) {
        counted = slots[i];
        total = childrenOf(counted);
      }
      values[i] = total;
    }
    return count;
  }

  private long childrenOf(long parent) {
    long found = 0;
    do {
      for (; at < size && parents[at] <= parent; at++) {
        found += parents[at] == parent ? 1 : 0;
      }
    } while (at == size && load());
    return found;
  }

  private boolean load() {
    marks.computeIfAbsent(firstUnseen, unused -> children.mark());
    int rows = chain.lastRecord() > lastRecord ? RowSource.END : children.next();
    if (rows == RowSource.END) {
      return false;
    }
    size = rows;
    at = 0;
    firstUnseen = rows == 0 ? firstUnseen : parents[rows - 1] + 1;
    return true;
  }
}
