package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.jointree.internal.split.DataFile;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.internal.FieldLayout;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.types.StructType;

/**
 * How large a scan's result is, before its filters. It errs on the large side, since a result that
 * seems small gets broadcast. Files whose footers are not at hand are taken to be like the others.
 */
record SizeEstimate(OptionalLong numRows, OptionalLong sizeInBytes) implements Statistics {
  private static final int ROW_OVERHEAD = 8;

  static SizeEstimate of(PinnedFiles files, ScanPlan plan, StructType schema) {
    JoinTree tree = plan.joinTree();
    double rows = 0;
    double stringBytes = 0;
    double sampled = 0;
    double total = 0;
    for (DataFile file : files.sample()) {
      sampled += file.length();
      for (RowGroupInfo rowGroup : files.footer(file).rowGroups()) {
        double groupRows = rows(tree, rowGroup);
        rows += groupRows;
        stringBytes += groupRows * stringWidth(plan, rowGroup);
      }
    }
    for (DataFile file : files.files()) {
      total += file.length();
    }
    if (sampled == 0 && total > 0) {
      return new SizeEstimate(OptionalLong.empty(), OptionalLong.empty());
    }
    Aggregation aggregation = plan.aggregation();
    double scale =
        aggregation != null && aggregation.keyTypes().isEmpty()
            ? 1 / Math.max(1, rows)
            : total / Math.max(1, sampled);
    double bytes = rows * (ROW_OVERHEAD + schema.defaultSize()) + stringBytes;
    return new SizeEstimate(
        OptionalLong.of((long) Math.ceil(rows * scale)),
        OptionalLong.of((long) Math.max(1, bytes * scale)));
  }

  /** The share of the files' bytes that lie in the columns whose values are read. */
  static double shareRead(PinnedFiles files, ScanPlan plan) {
    Set<FieldPath> paths = new HashSet<>();
    for (ScanColumn column : plan.columns()) {
      if (column instanceof ScanColumn.Value value) {
        paths.add(value.path());
      }
    }
    double read = 1;
    double all = 1;
    for (DataFile file : files.sample()) {
      for (RowGroupInfo rowGroup : files.footer(file).rowGroups()) {
        all += (double) rowGroup.length();
        for (FieldPath path : paths) {
          FieldLayout layout = rowGroup.schema().find(path);
          read += layout == null ? 0 : (double) rowGroup.chunk(layout.leaves().get(0)).length();
        }
      }
    }
    return read / all;
  }

  private static double rows(JoinTree tree, RowGroupInfo rowGroup) {
    if (tree instanceof JoinTree.Product product) {
      return rows(product.left(), rowGroup)
          * rows(product.right(), rowGroup)
          / slots(product.common(), rowGroup);
    }
    return slots(((JoinTree.Chain) tree).node(), rowGroup);
  }

  /** No fewer than the node's rows: placeholders count too. */
  private static double slots(Occurrence occurrence, RowGroupInfo rowGroup) {
    FieldLayout layout = rowGroup.schema().find(occurrence.node());
    long slots =
        layout == null || occurrence.level() == 0
            ? 0
            : layout.leaves().stream()
                .mapToLong(leaf -> rowGroup.chunk(leaf).slots())
                .min()
                .orElse(0);
    return Math.max(slots, rowGroup.records());
  }

  private static double stringWidth(ScanPlan plan, RowGroupInfo rowGroup) {
    double width = 0;
    for (ScanTerm output : plan.outputs()) {
      FieldLayout layout =
          output instanceof ScanColumn.Value value && Vector.holdsBytes(value.type())
              ? rowGroup.schema().find(value.path())
              : null;
      if (layout != null) {
        ChunkInfo chunk = rowGroup.chunk(layout.leaves().get(0));
        width += (double) chunk.valueBytes() / Math.max(1, chunk.slots());
      }
    }
    return width;
  }
}
