package dev.nestedparquet.jointree.internal.aggregate;

import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.util.List;

/** Some groups, and the state of each aggregate for each of them. */
final class GroupStates {
  /** About what a key or an aggregate takes for each group, with its room to grow. */
  private static final int BYTES_PER_VALUE = 48;

  private final int keyCount;
  private final int valuesPerGroup;
  private final GroupTable table;
  private final List<Accumulator> accumulators;
  private final Groups groups = new Groups();

  GroupStates(Aggregation aggregation) {
    keyCount = aggregation.keyTypes().size();
    valuesPerGroup = aggregation.resultTypes().stream().mapToInt(GroupStates::values).sum();
    table = new GroupTable(aggregation.keyTypes());
    accumulators =
        aggregation.calls().stream()
            .map(call -> Accumulator.of(call, aggregation.mode(), table))
            .toList();
  }

  /** The longs that a value of this type takes, beside its bytes and elements. */
  static int values(FieldType type) {
    return type instanceof FieldType.Struct struct
        ? 1 + struct.fields().stream().mapToInt(field -> values(field.type())).sum()
        : 1;
  }

  int size() {
    return table.size();
  }

  /** The bytes of the strings and lists among the keys and the states. */
  long variableBytes() {
    long bytes = table.bytes();
    for (Accumulator accumulator : accumulators) {
      bytes += accumulator.bytes();
    }
    return bytes;
  }

  /** About how much heap all this takes, with its room to grow. */
  long heapBytes() {
    return 3 * variableBytes() + (long) BYTES_PER_VALUE * valuesPerGroup * size();
  }

  /** Adds a range of a batch's rows to their groups, which may be new. */
  Groups add(BatchReader batch, int from, int to) {
    groups.assign(table, batch, from, to);
    return accumulate(batch);
  }

  /** Like {@link #add}, but makes no group: a row without one is given the number {@link #size}. */
  Groups addToKnown(BatchReader batch, int from, int to) {
    groups.assignKnown(table, batch, from, to);
    return accumulate(batch);
  }

  /** Makes each of a batch's rows a group of its own, without looking at its keys. */
  void addSingly(BatchReader batch, int count) {
    groups.assignSingly(count);
    accumulate(batch);
  }

  private Groups accumulate(BatchReader batch) {
    for (int i = 0; i < accumulators.size(); i++) {
      accumulators.get(i).reserve(Math.max(size(), groups.groupCount()));
      accumulators.get(i).add(batch.column(keyCount + i), groups);
    }
    return groups;
  }

  /** Writes the first of the result's columns. They are valid until the groups change. */
  void writeKeys(int firstGroup, int count, List<Vector> columns) {
    columns.subList(0, keyCount).forEach(Vector::reset);
    table.writeKeys(firstGroup, count, columns);
  }

  /** Writes the result's columns that follow the keys. */
  void writeAggregates(int firstGroup, int count, List<Vector> columns) {
    for (int i = 0; i < accumulators.size(); i++) {
      Vector out = columns.get(keyCount + i);
      out.reset();
      out.ensureCapacity(count);
      accumulators.get(i).reserve(size());
      accumulators.get(i).write(firstGroup, count, out);
    }
  }

  void clear() {
    table.clear();
    accumulators.forEach(Accumulator::clear);
  }
}
