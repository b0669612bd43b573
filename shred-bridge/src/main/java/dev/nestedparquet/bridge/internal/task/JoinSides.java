package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which side of a join to index, step after step. A side that comes again unchanged keeps
 * its index, so that a step costs no more than its state and its matches. Otherwise it is the
 * smaller side.
 */
final class JoinSides {
  /** An index on the keys of one side. */
  record Choice(KeyedRows index, boolean left) {}

  /** The keys of one side. Vectors never change, so the same ones are the same keys. */
  private record Seen(int size, List<Vector> keys) {
    static Seen of(HeldRows rows) {
      return new Seen(
          rows.size(), IntStream.range(0, rows.width()).mapToObj(rows::column).toList());
    }
  }

  private final LoopMemory memory;
  private @Nullable Seen lastLeft;
  private @Nullable Seen lastRight;
  private @Nullable Choice kept;
  private long keptBytes;

  JoinSides(LoopMemory memory) {
    this.memory = memory;
  }

  Choice choose(HeldRows leftKeys, HeldRows rightKeys) {
    Seen left = Seen.of(leftKeys);
    Seen right = Seen.of(rightKeys);
    boolean sameLeft = left.equals(lastLeft);
    boolean sameRight = right.equals(lastRight);
    lastLeft = left;
    lastRight = right;
    if (kept != null && (kept.left ? sameLeft : sameRight) && !kept.index.isCluttered()) {
      return kept;
    }
    memory.hold(-keptBytes);
    kept = null;
    keptBytes = 0;
    boolean onLeft = sameLeft == sameRight ? left.size < right.size : sameLeft;
    long mark = memory.mark();
    Choice choice = new Choice(new KeyedRows(onLeft ? leftKeys : rightKeys, memory), onLeft);
    if (onLeft ? sameLeft : sameRight) {
      kept = choice;
      keptBytes = memory.mark() - mark;
      memory.freeTo(mark);
      memory.hold(keptBytes);
    }
    return choice;
  }
}
