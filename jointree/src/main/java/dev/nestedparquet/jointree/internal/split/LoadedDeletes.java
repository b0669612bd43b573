package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.scan.internal.file.ChunkInfo;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Loads a file's deleted records once for all of its row groups that a split has in a row. */
final class LoadedDeletes {
  private @Nullable DataFile file;
  private final Set<Integer> rowGroups = new HashSet<>();
  private @Nullable LongPredicate deleted;

  /**
   * The test for the records of a row group, given the pieces after it; null if none is deleted.
   */
  @Nullable LongPredicate of(DataFile wanted, RowGroupInfo rowGroup, Iterable<Split.Piece> later) {
    Deletes deletes = wanted.entry().deletes();
    if (deletes == null) {
      return null;
    }
    if (!wanted.equals(file) || !rowGroups.contains(rowGroup.index())) {
      List<RowGroupInfo> run = new ArrayList<>(List.of(rowGroup));
      for (Split.Piece piece : later) {
        if (piece.rowGroup() == null || !piece.file().equals(wanted)) {
          break;
        }
        run.add(piece.rowGroup());
      }
      load(wanted, deletes, run);
    }
    return deleted;
  }

  private void load(DataFile wanted, Deletes deletes, List<RowGroupInfo> run) {
    long from = Long.MAX_VALUE;
    long to = 0;
    for (RowGroupInfo rowGroup : run) {
      for (ChunkInfo chunk : rowGroup.chunks()) {
        from = Math.min(from, chunk.offset());
        to = Math.max(to, chunk.offset() + chunk.length());
      }
    }
    try {
      deleted = deletes.load(Math.min(from, to), to);
    } catch (IOException e) {
      // No setting forgives this code, so the file's rows are neither lost nor given unchecked.
      throw new NestedParquetException(
          NestedParquetException.Code.IO_FAILURE,
          "Cannot read which rows of %s are deleted: %s".formatted(wanted.location(), e),
          e);
    }
    file = wanted;
    rowGroups.clear();
    run.forEach(rowGroup -> rowGroups.add(rowGroup.index()));
  }
}
