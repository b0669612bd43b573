package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;

/** Numbers the rows of each partition in order, and keeps the first {@code limit}. */
record TaskRank(
    TaskOperator input, Formula partition, Formula order, List<Boolean> descending, long limit)
    implements TaskOperator {

  @Override
  public HeldRows run(Workspace space) {
    LoopMemory memory = space.memory();
    HeldRows rows = input.run(space);
    KeyedRows partitions = new KeyedRows(partition.apply(rows, memory), memory);
    RowComparator comparator = new RowComparator(order.apply(rows, memory), descending);
    int[] numbers = partitions.rows();
    memory.charge((long) CopySizes.VALUE_BYTES * rows.size());
    Vector positions = new Vector(ScalarType.BIGINT, rows.size());
    int count = 0;
    for (int group = 0; group < partitions.groups(); group++) {
      int start = partitions.start(group);
      int end = partitions.start(group + 1);
      if (limit == 1) {
        comparator.findLeast(numbers, start, end);
      } else {
        comparator.sort(numbers, start, end, memory);
      }
      for (int i = 0; i < Math.min(limit, end - start); i++) {
        positions.values()[count] = i;
        numbers[count++] = numbers[start + i];
      }
    }
    return rows.take(numbers, count, memory).beside(HeldRows.of(count, List.of(positions)));
  }
}
