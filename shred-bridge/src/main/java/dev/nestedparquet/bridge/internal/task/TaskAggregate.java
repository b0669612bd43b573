package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.jointree.internal.aggregate.AggregatingReader;
import dev.nestedparquet.jointree.internal.aggregate.MemoryBudget;
import dev.nestedparquet.jointree.internal.function.EvaluationException;
import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.errors.QueryExecutionErrors;

/**
 * A grouping, by the scan's aggregates. Those skip nulls, keep no order and compare only scalars.
 * So a value that is picked or collected goes through them as the number of its row, and is fetched
 * afterwards.
 */
final class TaskAggregate implements TaskOperator {
  private static final long serialVersionUID = 1;
  private static final int MAX_BATCH_ROWS = 1 << 12;

  /** What an aggregate gives. All but the first are made from the numbers of a group's rows. */
  enum Outcome {
    /** The result of the scan's aggregate, as it is. */
    TOTAL,
    ANY,
    LEAST,
    GREATEST,
    LIST
  }

  /**
   * One aggregate.
   *
   * @param arguments none for a count of rows; for a list its element, and perhaps its position
   */
  record Part(AggregateCall call, Outcome outcome, Formula arguments) implements Serializable {}

  private final TaskOperator input;
  private final Formula keys;
  private final List<Part> parts;
  private final Aggregation aggregation;

  TaskAggregate(TaskOperator input, Formula keys, List<FieldType> keyTypes, List<Part> parts) {
    this.input = input;
    this.keys = keys;
    this.parts = parts;
    List<AggregateCall> calls = parts.stream().map(Part::call).toList();
    aggregation = new Aggregation(keyTypes, calls, false, Aggregation.Mode.COMPLETE);
  }

  @Override
  public HeldRows run(Workspace space) {
    LoopMemory memory = space.memory();
    HeldRows rows = input.run(space);
    List<HeldRows> arguments = parts.stream().map(p -> p.arguments.apply(rows, memory)).toList();
    HeldRows values = keys.apply(rows, memory);
    int keyCount = values.width();
    for (int i = 0; i < parts.size(); i++) {
      boolean numbers = parts.get(i).outcome != Outcome.TOTAL || arguments.get(i).width() == 0;
      values = values.beside(numbers ? numbered(rows.size(), memory) : arguments.get(i));
    }
    HeldRows groups = group(values, memory);
    HeldRows result = groups.pick(IntStream.range(0, keyCount).toArray());
    for (int i = 0; i < parts.size(); i++) {
      Vector column = groups.column(keyCount + i);
      result =
          result.beside(
              switch (parts.get(i).outcome) {
                case TOTAL -> HeldRows.of(groups.size(), List.of(column));
                case ANY -> fetch(arguments.get(i), column, groups.size(), memory);
                case LEAST -> extremes(arguments.get(i), column, groups.size(), -1, memory);
                case GREATEST -> extremes(arguments.get(i), column, groups.size(), 1, memory);
                case LIST -> lists(arguments.get(i), column, groups.size(), memory);
              });
    }
    return result;
  }

  private HeldRows group(HeldRows values, LoopMemory memory) {
    List<FieldType> types = aggregation.resultTypes();
    if (values.size() == 0) {
      return HeldRows.concat(List.of(), types, memory);
    }
    MemoryBudget budget =
        bytes -> {
          memory.require(bytes);
          return true;
        };
    int batchRows = Math.min(MAX_BATCH_ROWS, values.size());
    try (BatchReader groups =
        new AggregatingReader(new HeldBatches(values), aggregation, batchRows, budget)) {
      return HeldRows.read(groups, types, 0, memory);
    } catch (EvaluationException sum) {
      throw QueryExecutionErrors.arithmeticOverflowError(sum.getMessage(), "", null);
    }
  }

  private static HeldRows numbered(int size, LoopMemory memory) {
    memory.charge((long) CopySizes.VALUE_BYTES * size);
    Vector numbers = new Vector(ScalarType.BIGINT, size);
    Arrays.setAll(numbers.values(), row -> row);
    return HeldRows.of(size, List.of(numbers));
  }

  private static HeldRows fetch(HeldRows values, Vector numbers, int count, LoopMemory memory) {
    return values.take(rowNumbers(numbers, count, memory), count, memory);
  }

  private static int[] rowNumbers(Vector numbers, int count, LoopMemory memory) {
    int[] rows = memory.rowNumbers(count);
    Arrays.setAll(rows, i -> (int) numbers.values()[i]);
    return rows;
  }

  /** Of each group's values that are not null, the one that compares with this sign to the rest. */
  private static HeldRows extremes(
      HeldRows values, Vector numbers, int count, int sign, LoopMemory memory) {
    RowComparator order = new RowComparator(values, List.of(false));
    boolean[] nulls = values.column(0).nulls();
    int[] best = memory.rowNumbers(count);
    for (int group = 0; group < count; group++) {
      long list = numbers.values()[group];
      best[group] = -1;
      for (int i = Vector.start(list); i < Vector.end(list); i++) {
        int row = (int) numbers.elements().values()[i];
        if (!nulls[row] && (best[group] < 0 || order.compare(row, best[group]) == sign)) {
          best[group] = row;
        }
      }
    }
    return values.take(best, count, memory);
  }

  private static HeldRows lists(HeldRows values, Vector numbers, int count, LoopMemory memory) {
    int[] rows = rowNumbers(numbers.elements(), values.size(), memory);
    if (values.width() > 1) {
      RowComparator order = new RowComparator(values.pick(new int[] {1}), List.of(false));
      for (int group = 0; group < count; group++) {
        long list = numbers.values()[group];
        order.sort(rows, Vector.start(list), Vector.end(list), memory);
      }
    }
    Vector elements = values.take(rows, rows.length, memory).column(0);
    Vector lists = new Vector(ListTypes.listOf(elements.fieldType()), count);
    System.arraycopy(numbers.values(), 0, lists.values(), 0, count);
    lists.borrow(elements);
    return HeldRows.of(count, List.of(lists));
  }
}
