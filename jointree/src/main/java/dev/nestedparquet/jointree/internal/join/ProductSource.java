package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.scan.internal.KeyKernels;
import java.util.IdentityHashMap;

/**
 * The merge join of two branches on the slot of their common ancestor. The rows of one ancestor
 * form a <em>group</em>, whose product is given a block at a time: the group's rows in the current
 * left batch, times those in the current right batch.
 *
 * <p>Nothing is buffered, so a group may be of any size. If it goes on in the next left batch, the
 * right side goes back to where the group began, and is read again:
 *
 * <pre>
 *   left    7 7 | 7 8        ancestor slots; the bars end batches
 *   right   6 7 | 7 7 8
 *   blocks  (7 7) x (7), (7 7) x (7 7), right goes back, (7) x (7), (7) x (7 7), (8) x (8)
 * </pre>
 */
final class ProductSource implements RowSource {
  private static final long NO_GROUP = -1;

  private final Side left;
  private final Side right;
  private final Occurrence common;
  private final JoinTree leftTree;
  private final int batchSize;

  private long group = NO_GROUP;
  private Runnable rightAtGroup = () -> {};
  private boolean rightMoved;

  /** The next pair of the current block, as offsets from the two sides' rows. */
  private int leftOffset;

  private int rightOffset;

  /** Joins on the slots of {@code key}: the common ancestor, or the lowest above it in the file. */
  ProductSource(
      JoinTree.Product tree, RowSource left, RowSource right, Occurrence key, int batchSize) {
    this.left = new Side(left, key, batchSize);
    this.right = new Side(right, key, batchSize);
    this.common = tree.common();
    this.leftTree = tree.left();
    this.batchSize = batchSize;
  }

  @Override
  public long[] slots(Occurrence occurrence) {
    Side side = sideOf(occurrence);
    return side.output(side.source.slots(occurrence));
  }

  @Override
  public long[] positions(Occurrence occurrence) {
    Side side = sideOf(occurrence);
    return side.output(side.source.positions(occurrence));
  }

  @Override
  public long[] definitions(Occurrence occurrence) {
    Side side = sideOf(occurrence);
    return side.output(side.source.definitions(occurrence));
  }

  @Override
  public boolean isSorted(Occurrence occurrence) {
    return occurrence.covers(common);
  }

  @Override
  public int next() {
    if (left.isSpent()) {
      return loadLeft();
    }
    if (right.isSpent()) {
      return loadRight();
    }
    int count = pair();
    left.gather(count);
    right.gather(count);
    return count;
  }

  private int loadLeft() {
    if (left.lastKey != group) {
      if (right.ended) {
        return END;
      }
      if (!right.isSpent()) {
        left.source.skipTo(right.records[right.at]);
      }
    }
    left.load();
    if (left.size > 0 && left.keys[0] == group && rightMoved) {
      rightAtGroup.run();
      right.clear();
    }
    return left.ended ? END : 0;
  }

  private int loadRight() {
    if (right.ended) {
      left.at = left.size;
    } else {
      right.source.skipTo(left.records[left.at]);
      right.load();
      rightMoved = true;
    }
    return 0;
  }

  /** Pairs rows of the two current batches, until one of them is spent or the output is full. */
  private int pair() {
    int count = 0;
    while (count < batchSize && !left.isSpent() && !right.isSpent()) {
      long key = left.keys[left.at];
      if (key < right.keys[right.at]) {
        left.at++;
      } else if (key > right.keys[right.at]) {
        right.at++;
      } else {
        if (key != group) {
          group = key;
          rightAtGroup = right.mark;
          rightMoved = false;
        }
        count = pairBlock(count);
      }
    }
    return count;
  }

  private int pairBlock(int filled) {
    int leftRows = left.runLength();
    int rightRows = right.runLength();
    int count = filled;
    while (count < batchSize && leftOffset < leftRows) {
      int step = Math.min(rightRows - rightOffset, batchSize - count);
      for (int i = 0; i < step; i++) {
        left.picks[count + i] = left.at + leftOffset;
        right.picks[count + i] = right.at + rightOffset + i;
      }
      count += step;
      rightOffset += step;
      if (rightOffset == rightRows) {
        rightOffset = 0;
        leftOffset++;
      }
    }
    if (leftOffset == leftRows) {
      leftOffset = 0;
      // Where the group may go on in the next right batch, the same left rows meet that too.
      if (right.at + rightRows == right.size) {
        right.at = right.size;
      } else {
        left.at += leftRows;
      }
    }
    return count;
  }

  @Override
  public void retain(int[] rows, int count) {
    left.outputs.values().forEach(lane -> KeyKernels.retain(lane, rows, count));
    right.outputs.values().forEach(lane -> KeyKernels.retain(lane, rows, count));
  }

  @Override
  public void skipTo(long record) {
    left.source.skipTo(record);
  }

  @Override
  public Runnable mark() {
    Runnable leftMark = left.mark;
    Runnable rightMark = right.mark;
    return () -> {
      leftMark.run();
      rightMark.run();
      left.clear();
      right.clear();
      group = NO_GROUP;
      leftOffset = 0;
      rightOffset = 0;
    };
  }

  /** Takes note of where both sides start. Call it once they are restricted to their part. */
  void start() {
    left.clear();
    right.clear();
  }

  private Side sideOf(Occurrence occurrence) {
    return leftTree.covers(occurrence) ? left : right;
  }

  /** One input, and the place in its current batch. */
  private static final class Side {
    final RowSource source;
    final long[] keys;
    final long[] records;
    final int[] picks;

    /** The lanes that are handed out, by the input lane that each is gathered from. */
    final IdentityHashMap<long[], long[]> outputs = new IdentityHashMap<>();

    /** Goes back to before the current batch. */
    Runnable mark = () -> {};

    int size;
    int at;
    boolean ended;
    long lastKey = NO_GROUP;

    Side(RowSource source, Occurrence key, int batchSize) {
      this.source = source;
      this.keys = source.slots(key);
      this.records = source.slots(Occurrence.ROOT);
      this.picks = new int[batchSize];
    }

    long[] output(long[] lane) {
      return outputs.computeIfAbsent(lane, unused -> new long[picks.length]);
    }

    boolean isSpent() {
      return at == size;
    }

    int runLength() {
      int end = at + 1;
      while (end < size && keys[end] == keys[at]) {
        end++;
      }
      return end - at;
    }

    void load() {
      mark = source.mark();
      int count = source.next();
      ended = count == END;
      size = Math.max(0, count);
      at = 0;
      lastKey = size == 0 ? lastKey : keys[size - 1];
    }

    /** Forgets the current batch, as the source stands somewhere new. */
    void clear() {
      mark = source.mark();
      size = 0;
      at = 0;
      ended = false;
      lastKey = NO_GROUP;
    }

    void gather(int count) {
      outputs.forEach(
          (lane, output) -> {
            for (int i = 0; i < count; i++) {
              output[i] = lane[picks[i]];
            }
          });
    }
  }
}
