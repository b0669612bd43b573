package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.Arrays;
import java.util.List;

/**
 * Repeats each row, with a position from 0 on. If the formula gives an int, that says how often. If
 * it gives an array, there is a row for each element, which follows the position.
 */
record TaskExpansion(TaskOperator input, Formula formula) implements TaskOperator {

  @Override
  public HeldRows run(Workspace space) {
    LoopMemory memory = space.memory();
    HeldRows rows = input.run(space);
    Vector source = formula.apply(rows, memory).column(0);
    long total = 0;
    for (int row = 0; row < rows.size(); row++) {
      total += length(source, row);
    }
    int[] parents = memory.rowNumbers(total);
    memory.charge(CopySizes.VALUE_BYTES * total);
    Vector positions = new Vector(ScalarType.BIGINT, parents.length);
    for (int row = 0, next = 0; row < rows.size(); row++) {
      for (int i = 0, length = length(source, row); i < length; i++) {
        positions.values()[next] = i;
        parents[next++] = row;
      }
    }
    int count = parents.length;
    HeldRows repeated =
        rows.take(parents, count, memory).beside(HeldRows.of(count, List.of(positions)));
    if (source.fieldType() instanceof ScalarType) {
      return repeated;
    }
    int[] places = memory.rowNumbers(count);
    Arrays.setAll(
        places, i -> Vector.start(source.values()[parents[i]]) + (int) positions.values()[i]);
    Vector elements = source.elements();
    return repeated.beside(
        HeldRows.of(elements.capacity(), List.of(elements)).take(places, count, memory));
  }

  /** A count that is cut down here is still more than any task has room for. */
  private static int length(Vector source, int row) {
    long value = source.nulls()[row] ? 0 : source.values()[row];
    return source.fieldType() instanceof ScalarType
        ? (int) Math.max(0, Math.min(Integer.MAX_VALUE, value))
        : Vector.length(value);
  }
}
