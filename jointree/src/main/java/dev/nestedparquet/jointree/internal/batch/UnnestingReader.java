package dev.nestedparquet.jointree.internal.batch;

import dev.nestedparquet.jointree.internal.plan.JoinKind;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives a row for each element of a list that is the first column of another reader, in order. The
 * element takes the list's place, and its position follows the last column.
 */
public final class UnnestingReader implements BatchReader {
  private final BatchReader input;
  private final boolean outer;
  private final List<Vector> outputs = new ArrayList<>();
  private final Vector positions;
  private final int[] parents;
  private final int[] elements;
  private int rows;
  private int row;
  private int position;

  /** Reads columns of these types, and gives at most {@code batchSize} rows at a time. */
  public UnnestingReader(BatchReader input, List<FieldType> types, JoinKind kind, int batchSize) {
    this.input = input;
    outer = kind == JoinKind.OUTER;
    outputs.add(new Vector(ListTypes.element((FieldType.Repeated) types.get(0)), 0));
    types.stream().skip(1).forEach(type -> outputs.add(new Vector(type, 0)));
    positions = new Vector(ScalarType.INT, batchSize);
    parents = new int[batchSize];
    elements = new int[batchSize];
  }

  @Override
  public int next() {
    int count = 0;
    while (count == 0) {
      if (row == rows) {
        row = 0;
        rows = input.next();
        if (rows == 0) {
          return 0;
        }
      }
      count = pair(input.column(0).values());
    }
    if (positions.mayHaveNulls()) {
      outputs.get(0).gatherOrNull(input.column(0).elements(), elements, count);
    } else {
      outputs.get(0).gather(input.column(0).elements(), elements, count);
    }
    for (int i = 1; i < outputs.size(); i++) {
      outputs.get(i).gather(input.column(i), parents, count);
    }
    return count;
  }

  private int pair(long[] lists) {
    positions.reset();
    long[] indexes = positions.values();
    int count = 0;
    while (row < rows && count < parents.length) {
      int length = Vector.length(lists[row]);
      if (length == 0 && outer) {
        positions.setNull(count);
        parents[count] = row;
        elements[count++] = -1;
      }
      int start = Vector.start(lists[row]);
      int end = position + Math.min(length - position, parents.length - count);
      for (; position < end; position++) {
        indexes[count] = position;
        parents[count] = row;
        elements[count++] = start + position;
      }
      if (position == length) {
        position = 0;
        row++;
      }
    }
    return count;
  }

  @Override
  public Vector column(int index) {
    return index < outputs.size() ? outputs.get(index) : positions;
  }

  @Override
  public void close() {
    input.close();
  }
}
