package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;

/** Tells how many rows each batch of another reader has. */
record CountingReader(BatchReader input, java.util.function.LongConsumer counter)
    implements BatchReader {
  @Override
  public int next() {
    int rows = input.next();
    counter.accept(rows);
    return rows;
  }

  @Override
  public Vector column(int index) {
    return input.column(index);
  }

  @Override
  public void close() {
    input.close();
  }
}
