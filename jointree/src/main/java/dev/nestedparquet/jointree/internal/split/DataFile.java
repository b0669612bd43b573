package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.io.Serializable;
import java.util.Map;

/**
 * A file as it was listed.
 *
 * @param index its place in the set, which is part of every key
 * @param modified when it last changed, in milliseconds
 * @param partition the root columns that its folders give, by name; they hide the file's own
 * @param entry what its table format says about it
 */
public record DataFile(
    int index,
    String location,
    long length,
    long modified,
    Map<String, Constant> partition,
    TableEntry entry)
    implements Serializable {
  /** In place of a time, for a file that is read as it is when a task opens it. */
  public static final long UNPINNED = -1;

  public DataFile(int index, String location, long length, long modified) {
    this(index, location, length, modified, Map.of());
  }

  public DataFile(
      int index, String location, long length, long modified, Map<String, Constant> partition) {
    this(index, location, length, modified, partition, TableEntry.NONE);
  }

  DataFile numbered(int newIndex) {
    return new DataFile(newIndex, location, length, modified, partition, entry);
  }

  /** Fails unless the file still is what was listed, since its keys and offsets came from that. */
  public void requireUnchanged(long currentLength, long currentModified) {
    // Some object stores list milliseconds, but tell only seconds when asked about one file.
    boolean sameTime = currentModified == modified || currentModified == modified / 1000 * 1000;
    if (modified != UNPINNED && (currentLength != length || !sameTime)) {
      throw ReadFailures.of(
          Code.CHANGED_FILE, location, "it has changed since it was listed; open the files again");
    }
  }
}
