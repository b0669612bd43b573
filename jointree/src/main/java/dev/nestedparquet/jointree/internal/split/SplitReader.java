package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.aggregate.MemoryBudget;
import dev.nestedparquet.jointree.internal.join.FileBinding;
import dev.nestedparquet.jointree.internal.join.RowGroupScan;
import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.file.CachingFile;
import dev.nestedparquet.scan.internal.file.ReadFailures;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.internal.TypeOptions;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one split: each of its pieces in turn. */
public final class SplitReader implements BatchReader {
  private static final int MAX_LATER_ROW_GROUPS = 64;

  private final Split split;
  private final ScanContext context;
  private final FileOpener opener;
  private final TypeOptions types;
  private final Deque<Split.Piece> pieces;
  private final PartitionFilter partitions;
  private final LoadedDeletes deletes = new LoadedDeletes();
  private long remaining;

  private @Nullable DataFile openFile;
  private @Nullable CachingFile input;
  private @Nullable RowGroupScan scan;

  /** The result of the context's plan for one split, aggregated if the plan says so. */
  public static BatchReader open(
      Split split, ScanContext context, FileOpener opener, TypeOptions types) {
    BatchReader rows = new SplitReader(split, context, opener, types);
    Aggregation aggregation = context.plan().aggregation();
    return aggregation == null
        ? rows
        : new AggregatingReader(
            rows, aggregation, context.settings().batchSize(), MemoryBudget.UNLIMITED);
  }

  /** The rows of the plan, before any aggregation. */
  public SplitReader(Split split, ScanContext context, FileOpener opener, TypeOptions types) {
    this.split = split;
    this.context = context;
    this.opener = opener;
    this.types = types;
    this.pieces = new ArrayDeque<>(split.pieces());
    this.partitions =
        new PartitionFilter(context.settings().skipping() ? context.plan().filters() : List.of());
    this.remaining = context.plan().limit();
  }

  @Override
  public int next() {
    while (true) {
      try {
        return nextBatch();
      } catch (NestedParquetException e) {
        if (!opener.forgives(e)) {
          throw e;
        }
        pieces.removeIf(piece -> piece.file().equals(openFile));
        closeScan();
        closeFile();
      }
    }
  }

  private int nextBatch() {
    while (remaining > 0) {
      int count = scan == null ? 0 : scan.next(remaining);
      if (count > 0) {
        remaining -= count;
        return count;
      }
      closeScan();
      if (pieces.isEmpty()) {
        break;
      }
      start(pieces.removeFirst());
    }
    close();
    return 0;
  }

  @Override
  public Vector column(int index) {
    return Objects.requireNonNull(scan).column(index);
  }

  @Override
  public void close() {
    pieces.clear();
    closeScan();
    closeFile();
  }

  private void start(Split.Piece piece) {
    context.checkCancelled().run();
    if (!partitions.test(piece.file())) {
      return;
    }
    CachingFile source = open(piece.file());
    RowGroupInfo rowGroup = piece.rowGroup();
    if (rowGroup != null) {
      DataFile file = piece.file();
      FileBinding binding =
          new FileBinding(
              source,
              file.index(),
              file.partition(),
              file.entry().defaults(),
              deletes.of(file, rowGroup, pieces),
              rowGroup,
              types.expected());
      scan = new RowGroupScan(context, source, binding, rowGroup, piece.part(), later(source));
      return;
    }
    List<Split.Piece> parts =
        split.resolve(piece, context.reads().footer(source, types).rowGroups());
    for (int i = parts.size() - 1; i >= 0; i--) {
      pieces.addFirst(parts.get(i));
    }
  }

  /** The next row groups that are read of the open file, if that is remote. */
  private List<RowGroupInfo> later(CachingFile source) {
    return !source.isRemote()
        ? List.of()
        : pieces.stream()
            .limit(MAX_LATER_ROW_GROUPS)
            .takeWhile(piece -> piece.file().equals(openFile))
            .flatMap(piece -> Stream.ofNullable(piece.rowGroup()))
            .toList();
  }

  private CachingFile open(DataFile file) {
    if (input == null || !file.equals(openFile)) {
      closeFile();
      openFile = file;
      try {
        input = context.reads().open(opener.open(file));
      } catch (IOException e) {
        throw ReadFailures.of(file.location(), e);
      }
    }
    return input;
  }

  private void closeScan() {
    if (scan != null) {
      scan.close();
      scan = null;
    }
  }

  private void closeFile() {
    CachingFile closing = input;
    input = null;
    if (closing != null) {
      try {
        context.reads().close(closing);
      } catch (IOException e) {
        throw ReadFailures.of(closing.name(), e);
      }
    }
  }
}
