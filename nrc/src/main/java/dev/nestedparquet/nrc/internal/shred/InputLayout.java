package dev.nestedparquet.nrc.internal.shred;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.RowCounts;
import java.util.List;
import java.util.Map;

/** How an input's bags can be read. */
public sealed interface InputLayout {
  /** The sizes from which the order of joins is chosen. */
  default RowCounts counts() {
    return RowCounts.UNKNOWN;
  }

  /**
   * Each list is a node that {@link Plan.Scan} reads, labelled by its parent's key.
   *
   * @param small whether the whole input may be broadcast
   */
  record Nodes(boolean small, RowCounts counts) implements InputLayout {}

  /** One {@link Plan.Table} of nested rows: the fields, then two ints that identify the row. */
  record Nested(RowCounts counts) implements InputLayout {}

  /**
   * A {@link Plan.Table} for each relation, as {@link Compiler#shred} lays them out. One with
   * arrays ends in two more ints that identify the row.
   *
   * @param relations the columns of each, by path and without those two
   */
  record Shredded(Shredding shredding, Map<List<String>, Type.Tuple> relations)
      implements InputLayout {}
}
