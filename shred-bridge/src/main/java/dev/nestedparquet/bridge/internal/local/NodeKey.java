package dev.nestedparquet.bridge.internal.local;

import java.util.List;

/**
 * What an attribute holds: the key of a node of a set of files, or the number of a split.
 *
 * @param files equal for scans that have the same splits
 * @param level the node's level; -1 for the split
 */
public record NodeKey(Object files, List<String> node, int level) {
  public static NodeKey split(Object files) {
    return new NodeKey(files, List.of(), -1);
  }

  boolean isSplit() {
    return level < 0;
  }
}
