package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.jointree.internal.function.Ordering;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Orders the numbers of rows by keys: ascending with nulls first, or the reverse. */
final class RowComparator {
  /** What sorting takes for each row, which it boxes. */
  private static final int BYTES_PER_ROW = 32;

  private final Vector[] keys;
  private final int[] signs;

  RowComparator(HeldRows keys, List<Boolean> descending) {
    this.keys = IntStream.range(0, keys.width()).mapToObj(keys::column).toArray(Vector[]::new);
    signs = descending.stream().mapToInt(reversed -> reversed ? -1 : 1).toArray();
  }

  int compare(int left, int right) {
    for (int i = 0; i < keys.length; i++) {
      int order = compare(keys[i], left, right);
      if (order != 0) {
        return signs[i] * Integer.signum(order);
      }
    }
    return 0;
  }

  /** As in Spark, tuples and arrays compare part by part, and a shorter array comes first. */
  private static int compare(Vector values, int left, int right) {
    boolean[] nulls = values.nulls();
    if (nulls[left] || nulls[right]) {
      return Boolean.compare(nulls[right], nulls[left]);
    } else if (values.fieldType() instanceof ScalarType) {
      return Ordering.compare(values, left, values, right);
    }
    int order = 0;
    if (values.fieldType() instanceof FieldType.Struct struct) {
      for (int i = 0; order == 0 && i < struct.fields().size(); i++) {
        order = compare(values.field(i), left, right);
      }
      return order;
    }
    long one = values.values()[left];
    long other = values.values()[right];
    for (int i = 0; order == 0 && i < Math.min(Vector.length(one), Vector.length(other)); i++) {
      order = compare(values.elements(), Vector.start(one) + i, Vector.start(other) + i);
    }
    return order != 0 ? order : Integer.compare(Vector.length(one), Vector.length(other));
  }

  /** Sorts a range of row numbers. */
  void sort(int[] rows, int from, int to, LoopMemory memory) {
    memory.require((long) BYTES_PER_ROW * (to - from));
    Integer[] sorted = new Integer[to - from];
    Arrays.setAll(sorted, i -> rows[from + i]);
    Arrays.sort(sorted, this::compare);
    for (int i = from; i < to; i++) {
      rows[i] = sorted[i - from];
    }
  }

  /** Puts the least of a range of row numbers first. The others are then of no use. */
  void findLeast(int[] rows, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      rows[from] = compare(rows[i], rows[from]) < 0 ? rows[i] : rows[from];
    }
  }
}
