package dev.nestedparquet.cli;

import java.util.Map;

/** Prints a result, row by row. */
interface RowPrinter {
  /** Prints a row, whose values are of the types that {@link Values} knows. */
  void print(Map<String, ?> row);

  /** Ends the result. It is not called after a failure. */
  default void finish() {}
}
