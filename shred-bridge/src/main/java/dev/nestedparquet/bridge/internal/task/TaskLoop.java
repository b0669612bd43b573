package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.schema.FieldType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes all steps of a loop, and fills the tables of its results. */
public final class TaskLoop implements Workspace.Filler {
  private static final long serialVersionUID = 1;

  /** Some label of a loop without a limit has not ended within the steps that are allowed. */
  public static final class Endless extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Endless() {
      super(null, null, false, false);
    }
  }

  /**
   * One table of the state, with the numbers of its two temporary tables.
   *
   * @param label gives the label of each row
   */
  record Part(
      int state,
      int result,
      TaskOperator start,
      TaskOperator step,
      Formula label,
      List<FieldType> types)
      implements Serializable {}

  private final List<Part> parts;
  private final @Nullable TaskOperator proceeding;
  private final List<Integer> varying;
  private final long limit;
  private final long maxSteps;

  /**
   * Describes a loop.
   *
   * @param proceeding the first table's rows that take another step; null if all always do
   * @param varying the tables that are computed from the state
   * @param maxSteps the steps after which the loop fails, unless its limit has ended it
   */
  TaskLoop(
      List<Part> parts,
      @Nullable TaskOperator proceeding,
      List<Integer> varying,
      long limit,
      long maxSteps) {
    this.parts = parts;
    this.proceeding = proceeding;
    this.varying = varying;
    this.limit = limit;
    this.maxSteps = maxSteps;
  }

  @Override
  public void fill(Workspace space) {
    new Progress(space).run();
  }

  /** One run of the loop. */
  private final class Progress {
    private final Workspace space;
    private final LoopMemory memory;
    private final List<List<HeldRows>> finished = new ArrayList<>();

    Progress(Workspace space) {
      this.space = space;
      memory = space.memory();
      parts.forEach(part -> finished.add(new ArrayList<>()));
    }

    void run() {
      advance(i -> parts.get(i).start);
      for (long steps = 0; steps < limit && proceeds(); steps++) {
        if (steps == maxSteps) {
          throw new Endless();
        }
        advance(this::step);
      }
      varying.forEach(space::drop);
      for (int i = 0; i < parts.size(); i++) {
        Part part = parts.get(i);
        List<HeldRows> pieces = FlatPlans.concat(finished.get(i), List.of(state(i)));
        HeldRows result = space.compute(unused -> HeldRows.concat(pieces, part.types, memory));
        memory.hold(-finished.get(i).stream().mapToLong(HeldRows::bytes).sum());
        space.drop(part.state);
        space.put(part.result, result);
      }
    }

    /** Sets aside the labels whose condition is false, and tells whether any are left. */
    private boolean proceeds() {
      int labels = state(0).size();
      if (proceeding == null || labels == 0) {
        return labels > 0;
      }
      HeldRows active = space.compute(proceeding);
      if (active.size() == labels || active.size() == 0) {
        return active.size() > 0;
      }
      for (int i = 0; i < parts.size(); i++) {
        int index = i;
        HeldRows done = space.compute(unused -> select(index, state(index), active, false));
        memory.hold(done.bytes());
        finished.get(i).add(done);
      }
      advance(i -> unused -> i == 0 ? active : select(i, state(i), active, true));
      return true;
    }

    /** A plan whose domain was eliminated may give rows for labels that have finished. */
    private TaskOperator step(int index) {
      TaskOperator step = parts.get(index).step;
      return index == 0 || finished.get(0).isEmpty()
          ? step
          : unused -> select(index, step.run(space), state(0), true);
    }

    /** The rows of one table whose label is, or is not, among those of the first table's rows. */
    private HeldRows select(int index, HeldRows rows, HeldRows first, boolean among) {
      KeyedRows labels = new KeyedRows(parts.get(0).label.apply(first, memory), memory);
      int[] groups = labels.find(parts.get(index).label.apply(rows, memory), memory);
      int[] selected =
          IntStream.range(0, groups.length)
              .filter(row -> (groups[row] < labels.groups()) == among)
              .toArray();
      return rows.take(selected, selected.length, memory);
    }

    /** Computes each table of the next state from the current one, and then replaces that. */
    private void advance(IntFunction<TaskOperator> next) {
      long mark = memory.mark();
      List<HeldRows> tables = new ArrayList<>();
      for (int i = 0; i < parts.size(); i++) {
        tables.add(space.compute(next.apply(i)));
        memory.charge(tables.get(i).bytes());
      }
      memory.freeTo(mark);
      varying.forEach(space::drop);
      for (int i = 0; i < parts.size(); i++) {
        space.put(parts.get(i).state, tables.get(i));
      }
    }

    private HeldRows state(int index) {
      return space.table(parts.get(index).state);
    }
  }
}
