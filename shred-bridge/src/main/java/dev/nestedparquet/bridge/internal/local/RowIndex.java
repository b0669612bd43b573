package dev.nestedparquet.bridge.internal.local;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;

/** Numbers the distinct rows of a run from 0. Most runs are short, and need no hash table. */
final class RowIndex {
  private static final int SHORT_RUN = 12;
  private static final int PAGE_BYTES = 1 << 14;

  /** Copies of the rows, which point into {@link #bytes}. Those from {@code count} on are spare. */
  private final List<UnsafeRow> rows = new ArrayList<>();

  private int count;
  private byte[] bytes = new byte[PAGE_BYTES];
  private int used;
  private Map<UnsafeRow, Integer> numbers = new HashMap<>();

  /** The row's number, or -1. */
  int find(UnsafeRow row) {
    if (count > SHORT_RUN) {
      return numbers.getOrDefault(row, -1);
    }
    for (int i = 0; i < count; i++) {
      if (rows.get(i).equals(row)) {
        return i;
      }
    }
    return -1;
  }

  /** The row's number, which is the next one if it is new. */
  int add(UnsafeRow row) {
    int found = find(row);
    if (found >= 0) {
      return found;
    }
    int size = row.getSizeInBytes();
    if (size > bytes.length - used) {
      bytes = new byte[Math.max(size, PAGE_BYTES)];
      used = 0;
    }
    if (count == rows.size()) {
      rows.add(new UnsafeRow(row.numFields()));
    }
    long offset = (long) Platform.BYTE_ARRAY_OFFSET + used;
    row.writeToMemory(bytes, offset);
    rows.get(count++).pointTo(bytes, offset, size);
    used += size;
    while (count > SHORT_RUN && numbers.size() < count) {
      numbers.put(rows.get(numbers.size()), numbers.size());
    }
    return count - 1;
  }

  UnsafeRow row(int number) {
    return rows.get(number);
  }

  void clear() {
    count = 0;
    used = 0;
    if (!numbers.isEmpty()) {
      numbers = new HashMap<>();
    }
  }
}
