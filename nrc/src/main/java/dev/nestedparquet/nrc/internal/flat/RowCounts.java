package dev.nestedparquet.nrc.internal.flat;

import java.util.OptionalDouble;

/** Estimates the rows of the inputs, without reading any. */
@FunctionalInterface
public interface RowCounts {
  RowCounts UNKNOWN = leaf -> OptionalDouble.empty();

  /** About how many rows a {@link Plan.Scan} or a {@link Plan.Table} has. */
  OptionalDouble of(Plan leaf);
}
