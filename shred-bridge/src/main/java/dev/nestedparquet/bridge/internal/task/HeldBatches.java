package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Held rows as a stream of batches. Once it has ended, it can start again on other rows. */
final class HeldBatches implements BatchReader {
  /** Rows up to this many are one batch, which takes no copy. */
  private static final int MAX_ROWS = 1 << 13;

  private static final HeldRows NONE = HeldRows.of(0, List.of());

  private final Map<Integer, Vector> slices = new HashMap<>();
  private final BitSet filled = new BitSet();
  private HeldRows rows;
  private int[] numbers = {};
  private int end;
  private int count;

  HeldBatches(HeldRows rows) {
    this.rows = rows;
  }

  void restart(HeldRows others) {
    rows = others;
  }

  @Override
  public int next() {
    count = Math.min(MAX_ROWS, rows.size() - end);
    if (count == 0) {
      close();
    } else if (count < rows.size()) {
      numbers = numbers.length == 0 ? new int[MAX_ROWS] : numbers;
      Arrays.setAll(numbers, i -> end + i);
      filled.clear();
    }
    end += count;
    return count;
  }

  @Override
  public Vector column(int index) {
    Vector whole = rows.column(index);
    if (count == rows.size()) {
      return whole;
    }
    Vector slice = slices.computeIfAbsent(index, unused -> new Vector(whole.fieldType(), count));
    if (!filled.get(index)) {
      filled.set(index);
      slice.gather(whole, numbers, count);
    }
    return slice;
  }

  @Override
  public void close() {
    rows = NONE;
    end = 0;
  }
}
