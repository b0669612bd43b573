package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.scan.internal.SortedSlots;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives each parent the list of the children that have its key, or a null if there are none. The
 * first column of both inputs is a key that is never null and never falls; the children's second is
 * the element. The result has the list in place of the parents' key.
 *
 * <p>The lists point into the children's batch, so a batch ends where that one does. Only the last
 * run of that batch, which may go on in the next, is copied.
 */
public final class RunLookupReader implements BatchReader {
  private final BatchReader parents;
  private final BatchReader children;
  private final List<Vector> outputs = new ArrayList<>();
  private final Vector lists;

  private int parentRows;
  private int nextParent;
  private int[] slice = {};
  private boolean sliced;

  private int childRows;
  private int nextChild;
  private boolean childrenEnded;
  private long lastChildKey = Long.MIN_VALUE;

  /** The run that was last copied. */
  private final Vector held;

  private int heldRows;
  private long heldKey;

  /** Takes the types of the result's columns. */
  public RunLookupReader(BatchReader parents, BatchReader children, List<FieldType> types) {
    this.parents = parents;
    this.children = children;
    types.forEach(type -> outputs.add(new Vector(type, 0)));
    lists = outputs.get(0);
    held = new Vector(ListTypes.element((FieldType.Repeated) types.get(0)), 0);
  }

  @Override
  public int next() {
    if (nextParent == parentRows) {
      nextParent = 0;
      parentRows = parents.next();
      if (parentRows == 0) {
        return 0;
      }
    }
    long[] keys = parents.column(0).values();
    long first = keys[nextParent];
    if (!holds(first) && skipTo(first) && lastChildKey == first) {
      hold(first);
    }
    lists.reset();
    lists.ensureCapacity(parentRows - nextParent);
    int count = holds(first) ? pointAtHeld(keys) : pointAtBatch(keys);
    takeParents(count);
    return count;
  }

  private boolean holds(long key) {
    return heldRows > 0 && heldKey == key;
  }

  /** Moves to the first child whose key is at least this one. False if there is none. */
  private boolean skipTo(long key) {
    while (!childrenEnded && (nextChild == childRows || lastChildKey < key)) {
      readChildren();
    }
    nextChild = childrenEnded ? 0 : endOfKeysBelow(key);
    return !childrenEnded;
  }

  private int endOfKeysBelow(long key) {
    return SortedSlots.firstAtLeast(children.column(0).values(), nextChild, childRows, key);
  }

  private void readChildren() {
    nextChild = 0;
    childRows = children.next();
    childrenEnded = childRows == 0;
    if (!childrenEnded) {
      long[] keys = children.column(0).values();
      if (keys[0] < lastChildKey) {
        throw new IllegalStateException(
            "Key %d follows %d within a split".formatted(keys[0], lastChildKey));
      }
      lastChildKey = keys[childRows - 1];
    }
  }

  private void hold(long key) {
    held.reset();
    heldKey = key;
    heldRows = 0;
    while (!childrenEnded) {
      int end = lastChildKey == key ? childRows : endOfKeysBelow(key + 1);
      int rows = Math.addExact(heldRows, end - nextChild);
      held.ensureCapacity(rows);
      held.copy(heldRows, children.column(1), nextChild, end - nextChild);
      heldRows = rows;
      nextChild = end;
      if (end < childRows) {
        return;
      }
      readChildren();
    }
  }

  private int pointAtHeld(long[] keys) {
    int count = 0;
    while (nextParent + count < parentRows && keys[nextParent + count] == heldKey) {
      lists.values()[count++] = Vector.reference(0, heldRows);
    }
    lists.borrow(held);
    return count;
  }

  /** Takes the parents whose runs end within the children's batch. */
  private int pointAtBatch(long[] keys) {
    if (childrenEnded) {
      for (int i = 0; i < parentRows - nextParent; i++) {
        lists.setNull(i);
      }
      return parentRows - nextParent;
    }
    long[] childKeys = children.column(0).values();
    long[] references = lists.values();
    int count = SortedSlots.firstAtLeast(keys, nextParent, parentRows, lastChildKey) - nextParent;
    int start = nextChild;
    int end = start;
    for (int i = 0; i < count; i++) {
      long key = keys[nextParent + i];
      if (i == 0 || key != keys[nextParent + i - 1]) {
        // The batch's last key is greater, and so ends both loops.
        for (start = end; childKeys[start] < key; ) {
          start++;
        }
        for (end = start; childKeys[end] == key; ) {
          end++;
        }
      }
      if (start == end) {
        lists.setNull(i);
      } else {
        references[i] = Vector.reference(start, end - start);
      }
    }
    // The parents' next batch may start with the same key.
    nextChild = start;
    lists.borrow(children.column(1));
    return count;
  }

  private void takeParents(int count) {
    sliced = count < parentRows;
    if (sliced) {
      slice = slice.length < count ? new int[parentRows] : slice;
      for (int i = 0; i < count; i++) {
        slice[i] = nextParent + i;
      }
      for (int i = 1; i < outputs.size(); i++) {
        outputs.get(i).gather(parents.column(i), slice, count);
      }
    }
    nextParent += count;
  }

  @Override
  public Vector column(int index) {
    return index == 0 || sliced ? outputs.get(index) : parents.column(index);
  }

  @Override
  public void close() {
    try (children) {
      parents.close();
    }
  }
}
