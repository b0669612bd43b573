package dev.nestedparquet.jointree.internal.function;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.io.Serializable;
import java.util.List;

/**
 * A deterministic function that the host computes, a row at a time. Equal functions give equal
 * results.
 */
public interface ExternalFunction extends Serializable {
  /** Whether a small argument may give a huge result, as for a function of the user's. */
  boolean mayGrow();

  /** Whether it takes no arguments and only gives a value, such as an empty list. */
  default boolean isLiteral() {
    return false;
  }

  /** Prepares the function for one thread, and for arguments in these vectors. */
  Rows open(List<Vector> arguments);

  /** Evaluates the rows of a batch. */
  interface Rows {
    /** Must be called whenever the arguments hold a new batch. */
    void startBatch();

    /** Writes the result for a row into a place of {@code out} that is unset since its reset. */
    void evaluate(int row, Vector out, int outRow);
  }
}
