package dev.nestedparquet.nrc.internal.flat;

/**
 * Names rows that are computed once and kept: a stage, or a table of a loop. Equal only to itself.
 */
public final class TempTable {
  /** The kind of a stage of rows whose join key fails. */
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
