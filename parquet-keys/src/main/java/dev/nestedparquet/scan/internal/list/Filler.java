package dev.nestedparquet.scan.internal.list;

import dev.nestedparquet.scan.internal.Entries;

/** Appends to some vectors what the entries of one column tell about the rows of one node. */
abstract class Filler {
  /** The level of the node. */
  final int level;

  /** The least definition level of an entry that is a row of the node, and no placeholder. */
  final int rowAt;

  final Allowance allowance;

  /** The rows that were appended for the current batch. */
  int rows;

  Filler(int level, int rowAt, Allowance allowance) {
    this.allowance = allowance;
    this.level = level;
    this.rowAt = rowAt;
  }

  abstract void append(Entries entries);

  /** Starts on a new batch. */
  void reset() {
    rows = 0;
  }

  /** 1 if an entry starts a row of the node at a level, and else 0, without a branch. */
  static int startsRow(int repetition, int definition, int level, int rowAt) {
    return ((repetition - level - 1) & (rowAt - 1 - definition)) >>> 31;
  }
}
