package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.SortedSlots;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;

/** Groups the rows of another reader. Its columns are the keys, then the aggregates. */
public final class AggregatingReader implements BatchReader {
  /** A partial aggregation gives out its groups when it has this many, or this many bytes. */
  private static final int MAX_GROUPS = 1 << 16;

  private static final int MAX_BYTES = 16 << 20;

  /**
   * With memory granted, it goes on while there seem to be no more groups than this. Among that
   * many, finding n groups takes about n * n / (2 * MAX_LIKELY_GROUPS) more rows than n.
   */
  private static final int MAX_LIKELY_GROUPS = 1 << 19;

  /** About what a key or an aggregate takes for each group, with its room to grow. */
  private static final int BYTES_PER_VALUE = 48;

  private final BatchReader input;
  private final MemoryBudget memory;
  private final Aggregation aggregation;
  private final int keyCount;
  private final int batchSize;
  private final GroupTable table;
  private final List<Accumulator> accumulators;
  private final List<Vector> outputs;
  private final Groups groups = new Groups();

  /** The rows of the input's current batch, and how many of them were added. */
  private int rows;

  private int added;
  private long rowsInTable;
  private long lastRisingKey;
  private boolean inputEnded;

  /** The groups of the table that were given out; -1 while it is being filled. */
  private int given = -1;

  public AggregatingReader(
      BatchReader input, Aggregation aggregation, int batchSize, MemoryBudget memory) {
    this.input = input;
    this.memory = memory;
    this.aggregation = aggregation;
    this.keyCount = aggregation.keyTypes().size();
    this.batchSize = batchSize;
    table = new GroupTable(aggregation.keyTypes());
    accumulators =
        aggregation.calls().stream()
            .map(call -> Accumulator.of(call, aggregation.mode(), table))
            .toList();
    outputs = aggregation.resultTypes().stream().map(type -> new Vector(type, batchSize)).toList();
  }

  @Override
  public int next() {
    while (given < 0 || given == table.size()) {
      if (inputEnded) {
        return 0;
      }
      table.clear();
      rowsInTable = 0;
      accumulators.forEach(Accumulator::clear);
      fill();
      given = 0;
    }
    int count = Math.min(batchSize, table.size() - given);
    outputs.forEach(Vector::reset);
    table.writeKeys(given, count, outputs);
    for (int i = 0; i < accumulators.size(); i++) {
      accumulators.get(i).reserve(table.size());
      accumulators.get(i).write(given, count, outputs.get(keyCount + i));
    }
    given += count;
    return count;
  }

  @Override
  public Vector column(int index) {
    return outputs.get(index);
  }

  @Override
  public void close() {
    input.close();
  }

  /** Adds rows until the input ends, or the groups so far may and should be given out. */
  private void fill() {
    while (!isFull()) {
      if (added == rows) {
        rows = input.next();
        added = 0;
        if (rows == 0) {
          inputEnded = true;
          return;
        }
      }
      if (aggregation.streams()) {
        long[] rising = input.column(keyCount + accumulators.size()).values();
        if (table.size() >= batchSize) {
          // Only the groups of the last key may go on; after those rows all are finished.
          add(SortedSlots.firstAtLeast(rising, added, rows, lastRisingKey + 1));
          if (added < rows) {
            return;
          }
        }
        lastRisingKey = rising[rows - 1];
      }
      add(rows);
    }
  }

  private boolean isFull() {
    int size = table.size();
    if (aggregation.mode() == Aggregation.Mode.COMPLETE
        || (size < MAX_GROUPS && table.bytes() < MAX_BYTES)) {
      return false;
    }
    boolean reduces = rowsInTable - size > (long) size * size / (2 * MAX_LIKELY_GROUPS);
    long bytes = 2 * table.bytes() + (long) BYTES_PER_VALUE * outputs.size() * size;
    return !(reduces
        && size < 2 * MAX_LIKELY_GROUPS
        && table.bytes() < Integer.MAX_VALUE / 4
        && memory.allows(bytes));
  }

  private void add(int end) {
    groups.assign(table, input, added, end);
    for (int i = 0; i < accumulators.size(); i++) {
      accumulators.get(i).reserve(table.size());
      accumulators.get(i).add(input.column(keyCount + i), groups);
    }
    rowsInTable += end - added;
    added = end;
  }
}
