package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.jointree.internal.join.Part;
import dev.nestedparquet.scan.internal.file.RowGroupInfo;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The work of one task: pieces of files, in file order. */
public record Split(int id, List<Piece> pieces) implements Serializable {
  /**
   * A part of a row group, or a whole file.
   *
   * @param rowGroup null for a whole file, whose footer the task reads itself
   */
  public record Piece(DataFile file, @Nullable RowGroupInfo rowGroup, Part part)
      implements Serializable {}
}
