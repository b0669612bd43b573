package dev.nestedparquet.jointree.internal.split;

import java.io.IOException;
import java.io.Serializable;

/**
 * A file as it was listed.
 *
 * @param index its place in the set, which is part of every key
 * @param modified when it last changed, in milliseconds
 */
public record DataFile(int index, String location, long length, long modified)
    implements Serializable {
  /** Fails unless the file still is what was listed, since its keys and offsets came from that. */
  public void requireUnchanged(long currentLength, long currentModified) throws IOException {
    if (currentLength != length || currentModified != modified) {
      throw new IOException("it has changed since it was listed; open the files again");
    }
  }
}
