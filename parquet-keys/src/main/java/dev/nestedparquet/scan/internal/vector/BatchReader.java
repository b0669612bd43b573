package dev.nestedparquet.scan.internal.vector;

/** A stream of batches, each a {@link Vector} for every column. */
public interface BatchReader extends AutoCloseable {
  /** Moves to the next batch, and returns its rows; 0 at the end. */
  int next();

  /** A column of the current batch. It is valid until the next call of {@link #next}. */
  Vector column(int index);

  @Override
  void close();
}
