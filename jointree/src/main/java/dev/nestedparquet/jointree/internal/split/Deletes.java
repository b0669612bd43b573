package dev.nestedparquet.jointree.internal.split;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.LongPredicate;

/** The records of one file that its table has deleted. Equal values delete the same records. */
public interface Deletes extends Serializable {
  /**
   * Reads which they are.
   *
   * @param from the first byte of the row groups that will be asked about
   * @param to the end of those row groups
   * @return a test of a record's index in the file
   */
  LongPredicate load(long from, long to) throws IOException;
}
