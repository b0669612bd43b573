package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Numbers the groups, a key at a time: each {@link KeyTable} maps the number so far and one more
 * key to a new number. With no keys there is always one group.
 */
public final class GroupTable {
  private final List<KeyTable> keys;
  private int keylessGroups = 1;

  public GroupTable(List<FieldType> keyTypes) {
    keys = keyTypes.stream().map(KeyTable::new).toList();
  }

  boolean hasKeys() {
    return !keys.isEmpty();
  }

  public int size() {
    return keys.isEmpty() ? keylessGroups : keys.get(keys.size() - 1).size();
  }

  /** The bytes of the strings and lists among the keys. */
  long bytes() {
    long bytes = 0;
    for (KeyTable key : keys) {
      bytes += key.bytes();
    }
    return bytes;
  }

  /** Puts each row's group in {@code groups}. With no keys it leaves the array at all zeros. */
  public void assign(IntFunction<Vector> columns, int from, int to, int[] groups) {
    if (hasKeys()) {
      Arrays.fill(groups, from, to, 0);
    }
    int prefixes = 1;
    for (int i = 0; i < keys.size(); i++) {
      keys.get(i).assign(columns.apply(i), from, to, groups, prefixes);
      prefixes = keys.get(i).size();
    }
  }

  /** A row's group, or {@link KeyTable#NONE}. */
  int find(BatchReader batch, int row) {
    int entry = 0;
    for (int i = 0; i < keys.size() && entry != KeyTable.NONE; i++) {
      entry = keys.get(i).find(entry, batch.column(i), row);
    }
    return entry;
  }

  /** Adds a second group with the keys of this one. No row is ever assigned to it. */
  int twin(int group) {
    return keys.isEmpty() ? keylessGroups++ : keys.get(keys.size() - 1).twin(group);
  }

  /** The vectors borrow the table's bytes, so they are valid until the table changes. */
  void writeKeys(int firstGroup, int count, List<Vector> out) {
    int[] entries = new int[count];
    Arrays.setAll(entries, row -> firstGroup + row);
    for (int i = keys.size() - 1; i >= 0; i--) {
      keys.get(i).write(entries, out.get(i));
    }
  }

  void clear() {
    keys.forEach(KeyTable::clear);
    keylessGroups = 1;
  }
}
