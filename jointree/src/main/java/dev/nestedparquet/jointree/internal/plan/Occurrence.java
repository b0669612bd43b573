package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.Node;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One use of a node in a scan, like one {@code explode}. Equal occurrences are the same row.
 *
 * @param parent the occurrence of the parent node that this one belongs to; null for the root
 * @param copy tells apart several uses of one list under one parent, which give a product
 */
public record Occurrence(@Nullable Occurrence parent, FieldPath node, JoinKind join, int copy)
    implements Serializable {
  public static final Occurrence ROOT = new Occurrence(null, FieldPath.ROOT, JoinKind.INNER, 0);

  /** The first use of a node, with every node on the way to it joined alike. */
  public static Occurrence of(Node node, JoinKind join) {
    return node.parent().map(up -> of(up, join).child(node.path(), join, 0)).orElse(ROOT);
  }

  /** A use of a child of this occurrence's node, given by its whole path. */
  public Occurrence child(FieldPath childNode, JoinKind childJoin, int childCopy) {
    return new Occurrence(this, childNode, childJoin, childCopy);
  }

  public int level() {
    return parent == null ? 0 : parent.level() + 1;
  }

  /** The root, the ancestors below it, and this; so the one at index i has level i. */
  public List<Occurrence> lineage() {
    List<Occurrence> lineage = new ArrayList<>();
    for (Occurrence up = this; up != null; up = up.parent) {
      lineage.add(up);
    }
    Collections.reverse(lineage);
    return lineage;
  }

  /** Whether this is {@code other}, or an ancestor of it. */
  public boolean covers(Occurrence other) {
    int level = level();
    return level <= other.level() && other.lineage().get(level).equals(this);
  }

  @Override
  public String toString() {
    return (node.isRoot() ? "<root>" : node.toString()) + (copy == 0 ? "" : "#" + copy);
  }
}
