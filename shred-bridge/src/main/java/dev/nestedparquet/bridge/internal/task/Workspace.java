package dev.nestedparquet.bridge.internal.task;

import java.io.Serializable;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;

/** The temporary tables of one run, by number. A table is filled when it is first read. */
final class Workspace {
  /** Fills a stage's table, or those of a loop's results. */
  @FunctionalInterface
  interface Filler extends Serializable {
    void fill(Workspace space);
  }

  private final Map<Integer, Filler> fillers;
  private final LoopMemory memory;
  private final Map<Integer, HeldRows> tables = new HashMap<>();
  private final IdentityHashMap<TaskJoin, JoinSides> joins = new IdentityHashMap<>();

  Workspace(Map<Integer, Filler> fillers, LoopMemory memory) {
    this.fillers = fillers;
    this.memory = memory;
  }

  LoopMemory memory() {
    return memory;
  }

  HeldRows table(int number) {
    if (!tables.containsKey(number)) {
      Objects.requireNonNull(fillers.get(number)).fill(this);
    }
    return Objects.requireNonNull(tables.get(number));
  }

  /** Runs an operator to its end, and frees whatever it made, its result too. */
  HeldRows compute(TaskOperator operator) {
    long mark = memory.mark();
    HeldRows rows = operator.run(this).settled();
    memory.freeTo(mark);
    return rows;
  }

  void put(int number, HeldRows rows) {
    drop(number);
    memory.hold(rows.bytes());
    tables.put(number, rows);
  }

  void drop(int number) {
    HeldRows rows = tables.remove(number);
    if (rows != null) {
      memory.hold(-rows.bytes());
    }
  }

  /** What a join remembers from one step to the next. */
  JoinSides sidesOf(TaskJoin join) {
    return joins.computeIfAbsent(join, unused -> new JoinSides(memory));
  }
}
