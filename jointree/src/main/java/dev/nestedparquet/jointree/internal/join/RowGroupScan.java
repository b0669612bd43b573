package dev.nestedparquet.jointree.internal.join;

import dev.nestedparquet.jointree.internal.eval.Program;
import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.jointree.internal.plan.JoinTree;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.scan.internal.RowGroupReader;
import dev.nestedparquet.scan.internal.file.CachingFile;
import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.scan.internal.page.ScanMetrics.Counter;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.internal.Leaf;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The filtered and joined rows of a part of one row group, as batches of the plan's outputs. */
public final class RowGroupScan implements AutoCloseable {
  /** The files that the key layout has room for. */
  public static final int MAX_FILES = 1 << (Long.SIZE - 1 - FileBinding.ROW_BITS);

  /** A scan of very many columns gets shorter batches, to hold about this many values. */
  private static final int MAX_BATCH_VALUES = 1 << 20;

  private final ScanContext context;
  private final RowGroupReader rowGroup;
  private final Part part;
  private final List<Leaf> readLeaves = new ArrayList<>();
  private final List<Vector> outputs = new ArrayList<>();
  private final @Nullable RowSource source;
  private final @Nullable BatchSlicer slices;
  private final @Nullable Program program;

  /**
   * Takes the row groups of the file that the task reads later, to fetch their indexes together.
   */
  public RowGroupScan(
      ScanContext context,
      CachingFile input,
      FileBinding file,
      RowGroupInfo info,
      Part given,
      List<RowGroupInfo> later) {
    this.context = context;
    rowGroup = new RowGroupReader(input, info, context.pool());

    findLeaves(file);
    RemotePart remote =
        input.isRemote() ? new RemotePart(context, rowGroup, readLeaves, given) : null;
    part = remote == null ? given : remote.part();
    RecordRanges ranges = part.isEmpty() ? RecordRanges.NONE : candidates(file, remote, later);
    if (part.from() == 0 && !part.isEmpty()) {
      context
          .metrics()
          .add(ranges.isEmpty() ? Counter.ROW_GROUPS_SKIPPED : Counter.ROW_GROUPS_READ, 1);
    }
    if ((remote == null ? ranges : remote.among(ranges)).isEmpty()) {
      source = null;
      slices = null;
      program = null;
      return;
    }
    ScanSettings settings =
        new ScanSettings(
            batchSize(info), context.settings().skipping(), context.settings().columnBytes());
    ColumnBinder columns =
        new ColumnBinder(rowGroup, file, readLeaves, context.splitId(), settings);
    SourceBuilder builder =
        new SourceBuilder(rowGroup, file, readLeaves, columns, settings, ranges);
    source = builder.build(context.tree());
    slices = new BatchSlicer(source);
    program = new Program(columns.over(slices), settings.batchSize());
    for (ScanTerm output : context.plan().outputs()) {
      outputs.add(program.add(output));
    }
    if (remote == null) {
      builder.start(part, context.wholeRecords());
    } else {
      remote.start(builder, ranges);
    }
  }

  /** Moves to the next batch and returns its rows, at most {@code limit}; 0 at the end. */
  public int next(long limit) {
    if (source == null || slices == null || program == null) {
      return 0;
    }
    while (!slices.hasNext()) {
      context.checkCancelled().run();
      int rows = source.next();
      if (rows == RowSource.END) {
        return 0;
      }
      slices.start((int) Math.min(rows, limit));
    }
    int count = slices.next();
    program.run(count);
    return count;
  }

  public Vector column(int index) {
    return outputs.get(index);
  }

  @Override
  public void close() {
    rowGroup.report(readLeaves, part.share(), context.metrics());
    rowGroup.close();
  }

  /** Lists the columns whose values are read, and checks that those of one node agree. */
  private void findLeaves(FileBinding file) {
    Map<FieldPath, Leaf> firstOfNode = new HashMap<>();
    Set<Leaf> leaves = new LinkedHashSet<>();
    List<ScanColumn.Value> values = new ArrayList<>();
    for (ScanColumn column : context.columns()) {
      if (column instanceof ScanColumn.Value value) {
        values.add(value);
      } else if (column instanceof ScanColumn.ListValue list) {
        values.addAll(new ListBinding(file, list).values());
      }
    }
    for (ScanColumn.Value column : values) {
      Leaf leaf = file.leaf(column);
      if (leaf != null && leaves.add(leaf)) {
        rowGroup.requireSameSlots(
            firstOfNode.computeIfAbsent(column.occurrence().node(), node -> leaf), leaf);
      }
    }
    readLeaves.addAll(leaves);
    rowGroup.expect(readLeaves);
  }

  private RecordRanges candidates(
      FileBinding file, @Nullable RemotePart remote, List<RowGroupInfo> later) {
    for (JoinTree.Chain chain : context.tree().chains()) {
      for (Occurrence step : chain.node().lineage()) {
        if (step.join() == JoinKind.INNER && file.node(step) == null) {
          return RecordRanges.NONE;
        }
      }
    }
    if (!context.settings().skipping()) {
      return RecordRanges.ALL;
    }
    if (remote != null) {
      remote.fetchEvidence(file, later);
    }
    return new Pruner(rowGroup, file).candidates(context.filters());
  }

  /** A small row group gets small arrays, unless a product multiplies its rows. */
  private int batchSize(RowGroupInfo info) {
    long most =
        context.tree() instanceof JoinTree.Product
            ? Long.MAX_VALUE
            : info.chunks().stream().mapToLong(ChunkInfo::slots).max().orElse(0);
    int affordable = Math.max(1, MAX_BATCH_VALUES / Math.max(1, readLeaves.size()));
    return (int)
        Math.min(
            Math.min(context.settings().batchSize(), affordable), Math.max(most, info.records()));
  }
}
