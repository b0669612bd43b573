package dev.nestedparquet.jointree.internal.join;

/** A stream of joined rows, in the order of their records. */
interface RowSource extends Lanes {
  int END = -1;

  /** Moves to the next batch, and returns its rows, which may be none; or {@link #END}. */
  int next();

  /** Keeps the rows of the current batch that have these rising indexes. */
  void retain(int[] rows, int count);

  /** Says that no row before this record is wanted. The source may give them all the same. */
  void skipTo(long record);

  /**
   * Returns what takes the source back to here. It then gives again all rows of every ancestor row
   * that it had not begun, perhaps after some rows of those that it had.
   */
  Runnable mark();
}
