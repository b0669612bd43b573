package dev.nestedparquet.bridge.internal.local;

import org.apache.spark.sql.catalyst.InternalRow;

/** An input partition, standing at a row whose rising key it knows. */
final class Run {
  private final scala.collection.Iterator<InternalRow> rows;
  private final int keyIndex;
  private InternalRow row = InternalRow.empty();
  private long key = Long.MIN_VALUE;
  private boolean ended;

  Run(scala.collection.Iterator<InternalRow> rows, int keyIndex) {
    this.rows = rows;
    this.keyIndex = keyIndex;
    advance();
  }

  boolean hasRow() {
    return !ended;
  }

  /** Whether there is a row, and it has this key. */
  boolean isAt(long wanted) {
    return !ended && key == wanted;
  }

  /** The current row, which is valid until {@link #advance}. */
  InternalRow row() {
    return row;
  }

  long key() {
    return key;
  }

  void advance() {
    if (ended || !rows.hasNext()) {
      ended = true;
      return;
    }
    row = rows.next();
    long next = row.getLong(keyIndex);
    if (next < key) {
      throw new IllegalStateException("Key %d follows %d within a split".formatted(next, key));
    }
    key = next;
  }
}
