package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins the rows of a reader with a {@link JoinTable}, and keeps their order. Its columns are the
 * reader's and then the table's, in both cases without the first, which is the key.
 */
public final class TableJoinReader implements BatchReader {
  private final BatchReader input;
  private final JoinTable table;
  private final boolean outer;
  private final int inputWidth;
  private final List<Vector> outputs = new ArrayList<>();

  /** By row of the input's batch, its next match. */
  private final int[] matches;

  private final int[] inputRows;
  private final int[] tableRows;
  private int rows;
  private int nextRow;

  /** Whether each row of the input's batch has exactly one row in ours. */
  private boolean aligned;

  /** Reads batches of at most {@code batchSize} rows, with columns of these types. */
  public TableJoinReader(
      BatchReader input, List<FieldType> types, JoinTable table, TableJoin join, int batchSize) {
    this.input = input;
    this.table = table;
    outer = join.isOuter();
    inputWidth = types.size() - 1;
    types.stream().skip(1).forEach(type -> outputs.add(new Vector(type, batchSize)));
    for (Field field : ((FieldType.Struct) table.values().fieldType()).fields()) {
      outputs.add(new Vector(field.type(), batchSize));
    }
    matches = new int[batchSize];
    inputRows = new int[batchSize];
    tableRows = new int[batchSize];
  }

  @Override
  public int next() {
    int count = 0;
    while (count == 0) {
      if (nextRow == rows) {
        nextRow = 0;
        rows = input.next();
        if (rows == 0) {
          return 0;
        }
        table.find(new Vector[] {input.column(0)}, rows, matches);
      }
      count = table.isUnique() ? pairUnique() : pair();
    }
    aligned = table.isUnique() && count == rows;
    for (int i = 0; !aligned && i < inputWidth; i++) {
      outputs.get(i).gather(input.column(i + 1), inputRows, count);
    }
    for (int i = inputWidth; i < outputs.size(); i++) {
      outputs.get(i).gatherOrNull(table.values().field(i - inputWidth), tableRows, count);
      if (outputs.get(i).dictionary() == null) {
        outputs.get(i).compact(count);
      }
    }
    return count;
  }

  @Override
  public Vector column(int index) {
    return aligned && index < inputWidth ? input.column(index + 1) : outputs.get(index);
  }

  @Override
  public void close() {
    input.close();
  }

  private int pairUnique() {

    int count = 0;
    for (int row = 0; row < rows; row++) {
      inputRows[count] = row;
      tableRows[count] = matches[row];
      count += outer || matches[row] != KeyIndex.NONE ? 1 : 0;
    }
    nextRow = rows;
    return count;
  }

  private int pair() {
    int count = 0;
    while (nextRow < rows && count < tableRows.length) {
      int match = matches[nextRow];
      if (outer || match != KeyIndex.NONE) {
        inputRows[count] = nextRow;
        tableRows[count++] = match;
      }
      matches[nextRow] = table.next(match);
      nextRow += matches[nextRow] == KeyIndex.NONE ? 1 : 0;
    }
    return count;
  }
}
