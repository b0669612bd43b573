package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.SortedSlots;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Groups the rows of another reader. Its columns are the keys, then the aggregates.
 *
 * <p>When it gets no more memory, a partial aggregation gives out the groups that it has. A
 * complete one finishes those first, and meanwhile keeps the rows of all other groups in a file,
 * which it then groups in the same way.
 */
public final class AggregatingReader implements BatchReader {
  /** So much is taken even if the budget has nothing, since some progress must be possible. */
  private static final long MIN_HEAP_BYTES = 1 << 20;

  /** The strings of one column lie in one array. */
  private static final long MAX_VARIABLE_BYTES = Integer.MAX_VALUE / 4;

  /** A reader, the rows of its current batch, and how many of them were added. */
  private static final class Source {
    final BatchReader reader;
    int rows;
    int added;
    boolean ended;

    Source(BatchReader reader) {
      this.reader = reader;
    }

    boolean hasRows() {
      if (added == rows && !ended) {
        rows = reader.next();
        added = 0;
        ended = rows == 0;
      }
      return !ended;
    }
  }

  private final Source input;
  private final Aggregation aggregation;
  private final int batchSize;
  private final MemoryBudget memory;
  private final GroupingGain gain;
  private final List<Vector> outputs;
  private GroupStates states;

  private long lastRisingKey;
  private long rowsToPass;
  private boolean passing;
  private @Nullable SpilledRows spilled;

  /** The groups that are to be given out, and how many of them were. */
  private int finished;

  private int given;

  public AggregatingReader(
      BatchReader input, Aggregation aggregation, int batchSize, MemoryBudget memory) {
    this.input = new Source(input);
    this.aggregation = aggregation;
    this.batchSize = batchSize;
    this.memory = memory;
    gain = new GroupingGain(aggregation);
    states = new GroupStates(aggregation);
    outputs = aggregation.resultTypes().stream().map(type -> new Vector(type, batchSize)).toList();
  }

  @Override
  public int next() {
    while (given == finished) {
      if (input.ended && spilled == null) {
        dropStates();
        return 0;
      } else if (rowsToPass > 0) {
        return pass();
      }
      passing = false;
      states.clear();
      fill();
      given = 0;
      finished = states.size();
      rowsToPass = gain.restart(finished);
    }
    int count = Math.min(batchSize, finished - given);
    states.writeKeys(given, count, outputs);
    states.writeAggregates(given, count, outputs);
    given += count;
    return count;
  }

  @Override
  public Vector column(int index) {
    return passing && index < aggregation.keyTypes().size()
        ? input.reader.column(index)
        : outputs.get(index);
  }

  @Override
  public void close() {
    try (BatchReader unusedInput = input.reader;
        BatchReader unusedFile = spilled) {
      spilled = null;
      memory.release();
    }
  }

  private void dropStates() {
    states = new GroupStates(aggregation);
    outputs.forEach(Vector::reset);
    memory.release();
  }

  /** Gives each row of the input's next batch as a group of its own. */
  private int pass() {
    if (!passing) {
      dropStates();
      passing = true;
    }
    if (!input.hasRows()) {
      return 0;
    }
    states.clear();
    states.addSingly(input.reader, input.rows);
    states.writeAggregates(0, input.rows, outputs);
    input.added = input.rows;
    rowsToPass -= input.rows;
    return input.rows;
  }

  private void fill() {
    if (spilled == null) {
      fillFrom(input, aggregation.streams());
      return;
    }
    try (SpilledRows waiting = spilled) {
      spilled = null;
      fillFrom(new Source(waiting), false);
    }
  }

  /** Adds rows until they end, or the groups so far may and should be given out. */
  private void fillFrom(Source source, boolean streams) {
    while (source.hasRows()) {
      if (streams) {
        long[] rising = source.reader.column(outputs.size()).values();
        if (states.size() >= batchSize || spilled != null) {
          // Only the groups of the last key may go on; after those rows all are finished.
          add(
              source,
              SortedSlots.firstAtLeast(rising, source.added, source.rows, lastRisingKey + 1));
          if (source.added < source.rows) {
            return;
          }
        }
        lastRisingKey = rising[source.rows - 1];
      }
      add(source, source.rows);
      if (aggregation.mode() == Aggregation.Mode.PARTIAL) {
        if (gain.hasPeaked(states) || !hasMemory()) {
          return;
        }
      } else if (spilled == null && !aggregation.keyTypes().isEmpty() && !hasMemory()) {
        spilled = new SpilledRows(memory);
      }
    }
  }

  private boolean hasMemory() {
    long bytes = states.heapBytes();
    return (memory.allows(bytes) || bytes <= MIN_HEAP_BYTES)
        && states.variableBytes() < MAX_VARIABLE_BYTES;
  }

  private void add(Source source, int end) {
    int known = states.size();
    if (spilled == null) {
      gain.record(states.add(source.reader, source.added, end), known);
    } else {
      int[] groups = states.addToKnown(source.reader, source.added, end).groups();
      int[] others = IntStream.range(source.added, end).filter(i -> groups[i] == known).toArray();
      if (others.length > 0) {
        spilled.write(source.reader, outputs.size(), others, others.length);
      }
    }
    source.added = end;
  }
}
