package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gives a column the dictionary that its values have. */
public final class DictionaryEncoder {
  /** The rows that are numbered before it is checked whether the entries are still few. */
  private static final int STEP = 1024;

  private DictionaryEncoder() {}

  /**
   * The first rows of a column of scalars with a dictionary; nothing if that has too many entries.
   */
  public static Optional<Vector> encode(Vector column, int rows, int maxEntries) {
    KeyTable distinct = new KeyTable(column.fieldType());
    int[] ids = new int[rows];
    for (int from = 0; from < rows; from += STEP) {
      distinct.assign(column, from, Math.min(rows, from + STEP), ids, 1);
      if (distinct.size() > maxEntries) {
        return Optional.empty();
      }
    }
    int size = distinct.size();
    Vector found = new Vector(column.fieldType(), size);
    distinct.write(IntStream.range(0, size).toArray(), found);
    // Only the last entry of a dictionary is null.
    int[] places = new int[size];
    int[] present = IntStream.range(0, size).filter(entry -> !found.nulls()[entry]).toArray();
    Arrays.fill(places, present.length);
    Vector entries = new Vector(column.fieldType(), present.length + 1);
    for (int i = 0; i < present.length; i++) {
      entries.set(i, found, present[i]);
      places[present[i]] = i;
    }
    entries.setNull(present.length);
    Vector encoded = new Vector(column.fieldType(), rows);
    encoded.useDictionary(entries);
    for (int row = 0; row < rows; row++) {
      encoded.ids()[row] = places[ids[row]];
      encoded.values()[row] = entries.values()[places[ids[row]]];
      if (column.nulls()[row]) {
        encoded.setNull(row);
      }
    }
    return Optional.of(encoded);
  }
}
