package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.FieldLayout;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields of a scan in one file, by name. A field that the file lacks reads as null, and a
 * list as having no elements; a field of another shape is an error.
 */
final class FileBinding {
  /** A key is the file's index, then this many bits that place the row within the file. */
  static final int ROW_BITS = 40;

  private final String fileName;
  private final int fileIndex;
  private final RowGroupInfo rowGroup;

  FileBinding(String fileName, int fileIndex, RowGroupInfo rowGroup) {
    this.fileName = fileName;
    this.fileIndex = fileIndex;
    this.rowGroup = rowGroup;
  }

  /** The layout of an occurrence's node; null if the file lacks it. */
  @Nullable FieldLayout node(Occurrence occurrence) {
    FieldLayout layout = rowGroup.schema().find(occurrence.node());
    if (layout != null && occurrence.parent() != null) {
      require(
          layout.type() instanceof FieldType.Repeated && layout.level() == occurrence.level() - 1,
          occurrence.node());
    }
    return layout;
  }

  /** The occurrence itself, or the lowest of its ancestors that the file has. */
  Occurrence existing(Occurrence occurrence) {
    Occurrence parent = occurrence.parent();
    return parent == null || node(occurrence) != null ? occurrence : existing(parent);
  }

  @Nullable Leaf leaf(ScanColumn.Value value) {
    FieldLayout layout = field(value.occurrence(), value.path());
    if (layout == null) {
      return null;
    }
    require(layout.type() instanceof ScalarType, value.path());
    return layout.leaves().get(0);
  }

  /** The layout of a field of an occurrence's rows; null if the file lacks it. */
  @Nullable FieldLayout field(Occurrence owner, FieldPath path) {
    FieldLayout layout = rowGroup.schema().find(path);
    if (layout != null) {
      require(layout.level() == owner.level(), path);
    }
    return layout;
  }

  /**
   * The column whose levels are cheapest to read for a field of the node at a level: one of that
   * node's own if there is any, and of those the first that is read anyway, or else the smallest.
   */
  Leaf cheapestLeaf(FieldLayout layout, List<Leaf> readAnyway) {
    Comparator<Leaf> cost =
        Comparator.comparingInt(Leaf::maxRepetition)
            .thenComparingInt(
                leaf -> readAnyway.contains(leaf) ? readAnyway.indexOf(leaf) : Integer.MAX_VALUE)
            .thenComparingLong(leaf -> rowGroup.chunk(leaf).length());
    return layout.leaves().stream()
        .min(
            Comparator.comparing((Leaf leaf) -> rowGroup.chunk(leaf).refusal().isPresent())
                .thenComparing(cost))
        .orElseThrow();
  }

  /**
   * The key of a node's slot 0. The node has no more slots than its first column, so counting that
   * column's slots in the earlier row groups leaves room for all of theirs, without reading them.
   */
  long firstKey(FieldLayout node) {
    ChunkInfo first = rowGroup.chunk(node.leaves().get(0));
    if (first.refusal().isPresent()) {
      throw ReadFailures.of(fileName, first.refusal().get());
    }
    if (first.earlierSlots() + first.slots() > 1L << ROW_BITS) {
      throw ReadFailures.of(
          fileName, "keys are limited to 2^" + ROW_BITS + " entries of a column in one file");
    }
    return (long) fileIndex << ROW_BITS | first.earlierSlots();
  }

  private void require(boolean sameShape, FieldPath path) {
    if (!sameShape) {
      throw ReadFailures.of(
          fileName,
          "the field '" + path + "' is nested in another way than in the schema that is read");
    }
  }
}
