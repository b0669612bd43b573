package dev.nestedparquet.jointree.internal.batch;

import static dev.nestedparquet.jointree.internal.batch.KeyIndex.NONE;

import dev.nestedparquet.jointree.internal.aggregate.DictionaryEncoder;
import dev.nestedparquet.jointree.internal.function.Step;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import dev.nestedparquet.schema.ScalarType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The small side of a join: its rows, and an index on their keys. All tasks share it. */
public final class JoinTable implements Serializable {
  private static final long serialVersionUID = 1;

  static final int MAX_ROWS = 1 << 28;

  /** A column of strings gets a dictionary if each is in at least this many rows, on average. */
  private static final int MIN_REPEATS = 8;

  private final KeyIndex index;

  /** The columns that are no keys, as the fields of a struct. */
  private final Vector values;

  /** By row, the next one with the same keys; empty if no row has one. */
  private final int[] nextRows;

  private final int firstNull;

  /**
   * Indexes rows by their first columns, which are scalars.
   *
   * @param nullsMatch whether a null equals another, for which there must be only one key
   */
  public JoinTable(List<RowBuffer> parts, List<FieldType> types, int keyCount, boolean nullsMatch) {
    if (parts.stream().mapToLong(RowBuffer::size).sum() > MAX_ROWS) {
      throw new NestedParquetException(
          Code.LIMIT_EXCEEDED,
          "A relation of more than %d rows cannot be broadcast.".formatted(MAX_ROWS));
    }
    RowBuffer rows = RowBuffer.concat(parts, types);
    int size = rows.size();
    Vector[] keys = IntStream.range(0, keyCount).mapToObj(rows::column).toArray(Vector[]::new);
    index = KeyIndex.of(keys, size);
    int[] next = new int[size];
    int nullRow = NONE;
    boolean repeats = false;
    for (int row = size - 1; row >= 0; row--) {
      if (hasNull(keys, row)) {
        next[row] = nullRow;
        nullRow = nullsMatch ? row : NONE;
      } else {
        next[row] = index.putFirst(row);
      }
      repeats |= next[row] != NONE;
    }
    firstNull = nullRow;
    nextRows = repeats ? next : new int[0];
    values = struct(rows, keyCount);
  }

  private static boolean hasNull(Vector[] keys, int row) {
    for (Vector key : keys) {
      if (key.nulls()[row]) {
        return true;
      }
    }
    return false;
  }

  private static Vector struct(RowBuffer rows, int keyCount) {
    List<Vector> columns = new ArrayList<>();
    List<Field> fields = new ArrayList<>();
    for (int i = keyCount; i < rows.width(); i++) {
      Vector column = rows.column(i);
      fields.add(new Field("column" + i, column.fieldType()));
      columns.add(
          column.fieldType().equals(ScalarType.STRING)
              ? DictionaryEncoder.encode(column, rows.size(), rows.size() / MIN_REPEATS)
                  .orElse(column)
              : column);
    }
    Vector struct = new Vector(new FieldType.Struct(fields), 0);
    struct.shareStruct(new Vector(ScalarType.BOOLEAN, rows.size()), columns);
    return struct;
  }

  Vector values() {
    return values;
  }

  /** Whether no two rows have the same keys. */
  public boolean isUnique() {
    return nextRows.length == 0;
  }

  /** The next row with the same keys as this one, or {@link KeyIndex#NONE}. */
  int next(int row) {
    return isUnique() || row == NONE ? NONE : nextRows[row];
  }

  /** Finds the first row for each row of some keys, or {@link KeyIndex#NONE}. */
  void find(Vector[] keys, int count, int[] found) {
    index.find(keys, count, found);
    for (Vector key : keys) {
      for (int i = 0; key.mayHaveNulls() && i < count; i++) {
        found[i] = key.nulls()[i] ? firstNull : found[i];
      }
    }
  }

  /**
   * As {@link LookupTable#bind}. For lists, rows with the same keys must have come one after the
   * other.
   */
  public Step bind(List<Vector> keys, Vector out) {
    Vector[] wanted = keys.toArray(Vector[]::new);
    return new Step() {
      private int[] found = {};

      @Override
      public void run(int count) {
        found = found.length < count ? new int[count] : found;
        find(wanted, count, found);
        if (out.fieldType() instanceof FieldType.Struct) {
          out.gatherOrNull(values, found, count);
        } else {
          writeLists(found, count, out);
        }
      }
    };
  }

  private void writeLists(int[] found, int count, Vector out) {
    out.ensureCapacity(count);
    out.borrow(values);
    for (int i = 0; i < count; i++) {
      int last = found[i];
      while (next(last) != NONE) {
        last++;
      }
      out.values()[i] = found[i] == NONE ? 0 : Vector.reference(found[i], last + 1 - found[i]);
    }
  }
}
