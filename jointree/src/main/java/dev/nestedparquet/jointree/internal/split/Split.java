package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.join.Part;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The work of one task: pieces of files, in the order that they are read. */
public record Split(int id, List<Piece> pieces, Ranges ranges) implements Serializable {
  /**
   * A part of a row group, or a range of a file's bytes.
   *
   * @param rowGroup null for a range of the file, whose footer the task reads itself
   */
  public record Piece(DataFile file, @Nullable RowGroupInfo rowGroup, Part part)
      implements Serializable {}

  /**
   * Which rows a range of a file's bytes stands for. Either way, the ranges of a file share out all
   * its rows.
   */
  public enum Ranges {
    /** Those of the row groups whose middle it holds, as in Spark. */
    WHOLE_ROW_GROUPS,
    /** Its share of each row group that it overlaps, which gives tasks equal work. */
    SHARES
  }

  /** A smaller share is not worth opening a row group for. */
  private static final int LEAST_SHARE = 16;

  public Split(int id, List<Piece> pieces) {
    this(id, pieces, Ranges.WHOLE_ROW_GROUPS);
  }

  /** The parts of a file's row groups that a range of it stands for. */
  List<Piece> resolve(Piece range, List<RowGroupInfo> rowGroups) {
    List<Piece> parts = new ArrayList<>();
    Part bytes = range.part();
    for (RowGroupInfo rowGroup : rowGroups) {
      long start = rowGroup.chunks().isEmpty() ? 0 : rowGroup.chunks().get(0).offset();
      long length = Math.max(1, rowGroup.length());
      long from = bytes.from() == 0 ? 0 : cut(bytes.from() - start, length);
      long to = bytes.to() == bytes.whole() ? length : cut(bytes.to() - start, length);
      if (from < to) {
        parts.add(
            new Piece(
                range.file(),
                rowGroup,
                to - from == length ? Part.ALL : new Part(from, to, length)));
      }
    }
    return parts;
  }

  /** How much of a row group lies before a boundary that is this far into it. */
  private long cut(long offset, long length) {
    boolean shared =
        ranges == Ranges.SHARES && Math.min(offset, length - offset) > length / LEAST_SHARE;
    return shared ? offset : offset > length / 2 ? length : 0;
  }
}
