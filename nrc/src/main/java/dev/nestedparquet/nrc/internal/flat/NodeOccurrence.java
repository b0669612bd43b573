package dev.nestedparquet.nrc.internal.flat;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One use of an input's node in a scan.
 *
 * @param parent the use of the parent node that it belongs to; null for the root
 * @param node the field names from the record down; the elements of a list that are not tuples have
 *     the name {@code value}
 * @param copy tells apart several uses of one list under one parent
 */
public record NodeOccurrence(@Nullable NodeOccurrence parent, List<String> node, int copy) {
  public static final NodeOccurrence ROOT = new NodeOccurrence(null, List.of(), 0);

  /** The root, the ancestors below it, and this. */
  public List<NodeOccurrence> lineage() {
    List<NodeOccurrence> lineage = parent == null ? new ArrayList<>() : parent.lineage();
    lineage.add(this);
    return lineage;
  }

  @Override
  public String toString() {
    return (parent == null ? "<root>" : String.join(".", node)) + (copy == 0 ? "" : "#" + copy);
  }
}
