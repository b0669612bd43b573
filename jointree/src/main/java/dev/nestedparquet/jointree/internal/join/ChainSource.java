package dev.nestedparquet.jointree.internal.join;

/** The rows of one node with those of its ancestors: a leaf of the join tree. */
interface ChainSource extends RowSource {
  /** Enables {@link #lastRecord} and {@link #skipTo}. Call it before the first batch. */
  void countRecords();

  /** The record that the last batch ended in; -1 before the first. */
  long lastRecord();

  /** Limits the source to the records of a part. Ask for all lanes first. */
  void restrictToRecords(Part part);

  /** Limits the source to a part of its rows, which may begin and end inside a record. */
  void restrictToRows(Part part);
}
