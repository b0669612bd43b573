package dev.nestedparquet.nrc.internal.flat;

/** Rows that are computed once and kept: a stage or a loop's table. Equal only to itself. */
public final class TempTable {
  /** The kind of a stage that holds the rows for which computing a join key fails. */
  public static final String FAILURES = "failures";

  private final String kind;

  public TempTable(String kind) {
    this.kind = kind;
  }

  @Override
  public String toString() {
    return kind;
  }
}
