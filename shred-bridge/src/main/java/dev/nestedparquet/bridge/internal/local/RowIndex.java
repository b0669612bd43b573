package dev.nestedparquet.bridge.internal.local;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;

/** Numbers the distinct rows of a run from 0. Most runs are short, and need no hash table. */
final class RowIndex {
  private static final int SHORT_RUN = 12;

  private final List<UnsafeRow> rows = new ArrayList<>();
  private Map<UnsafeRow, Integer> numbers = new HashMap<>();

  /** The row's number, or -1. */
  int find(UnsafeRow row) {
    return rows.size() <= SHORT_RUN ? rows.indexOf(row) : numbers.getOrDefault(row, -1);
  }

  /** The row's number, which is the next one if it is new. */
  int add(UnsafeRow row) {
    int found = find(row);
    if (found >= 0) {
      return found;
    }
    rows.add(row.copy());
    while (rows.size() > SHORT_RUN && numbers.size() < rows.size()) {
      numbers.put(rows.get(numbers.size()), numbers.size());
    }
    return rows.size() - 1;
  }

  UnsafeRow row(int number) {
    return rows.get(number);
  }

  void clear() {
    rows.clear();
    if (!numbers.isEmpty()) {
      numbers = new HashMap<>();
    }
  }
}
