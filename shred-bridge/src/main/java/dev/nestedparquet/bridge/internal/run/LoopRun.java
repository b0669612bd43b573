package dev.nestedparquet.bridge.internal.run;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.core.Builtin;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * Runs one loop for all its labels. Each step is a few jobs however many labels there are, and its
 * rows are checkpointed, so that neither plans nor storage grow with the steps.
 */
final class LoopRun {
  /** Each step may set rows aside as a piece of the result. More than this many are merged. */
  private static final int MAX_PIECES = 16;

  private final Evaluation evaluation;
  private final Loop loop;
  private final long maxSteps;
  private final List<List<Kept>> finished = new ArrayList<>();
  private List<Kept> state = List.of();

  LoopRun(Evaluation evaluation, Loop loop, long maxSteps) {
    this.evaluation = evaluation;
    this.loop = loop;
    this.maxSteps = maxSteps;
    loop.tables().forEach(table -> finished.add(new ArrayList<>()));
  }

  /** Fills the temporary tables of the loop's results. */
  void run() {
    advance(loop.tables().stream().map(table -> compute(table.start())).toList());
    for (long steps = 0; steps < loop.limit().orElse(Long.MAX_VALUE) && proceeds(); steps++) {
      if (loop.limit().isEmpty() && steps == maxSteps) {
        throw endless(maxSteps);
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("Interrupted after %d steps of a loop".formatted(steps));
      }
      advance(IntStream.range(0, state.size()).mapToObj(this::step).toList());
    }
    evaluation.invalidate(loop);
    boolean replicate = evaluation.needsReplica(loop);
    for (int i = 0; i < state.size(); i++) {
      finished.get(i).add(state.get(i));
      Kept result =
          finished.get(i).size() == 1 && !replicate
              ? state.get(i)
              : merge(i, replicate ? Kept.Recovery.REPLICA : Kept.Recovery.CHECKPOINT);
      evaluation.put(loop.tables().get(i).result(), result);
    }
  }

  static NestedParquetException endless(long maxSteps) {
    return new NestedParquetException(
        Code.LIMIT_EXCEEDED,
        "A loop without a limit has taken %d steps and has not ended. Give it a limit, or raise maxSteps (in npq run, --max-steps)."
            .formatted(maxSteps));
  }

  /** Sets aside the labels whose condition is false, and tells whether any are left. */
  private boolean proceeds() {

    long labels = state.get(0).rows();
    if (loop.test() == null || labels == 0) {
      return labels > 0;
    }
    Kept active = compute(loop.proceeding().orElseThrow());
    if (active.rows() == labels || active.rows() == 0) {
      evaluation.release(active);
      return active.rows() > 0;
    }
    Plan activeLabels = evaluation.name(active, columns(0));
    List<Kept> remaining = new ArrayList<>(List.of(active));
    for (int i = 0; i < state.size(); i++) {
      finished.get(i).add(compute(select(current(i), activeLabels, false)));
      if (finished.get(i).size() > MAX_PIECES) {
        Kept merged = merge(i, Kept.Recovery.CHECKPOINT);
        finished.get(i).add(merged);
      }
      if (i > 0) {
        remaining.add(compute(select(current(i), activeLabels, true)));
      }
    }
    advance(remaining);
    return true;
  }

  private Kept step(int index) {
    Plan step = loop.tables().get(index).step();
    if (index == 0) {
      return isUnchanged(step) ? state.get(0) : compute(step);
    }
    // A plan whose domain was eliminated may give rows for labels that have finished.
    return compute(finished.get(0).isEmpty() ? step : select(step, current(0), true));
  }

  private boolean isUnchanged(Plan step) {
    return step instanceof Plan.Project project
        && project.values().entrySet().stream()
            .allMatch(value -> value.getKey().equals(value.getValue()))
        && (project.input() instanceof Plan.Unit || project.input() instanceof Plan.Kept);
  }

  /** The rows whose label is, or is not, among those of the first table's rows. */
  private Plan select(Plan rows, Plan labels, boolean among) {
    List<Column> label = loop.label().stream().map(Column::copy).toList();
    Column found = new Column("found", Type.Primitive.BOOL);
    Plan marked =
        FlatPlans.project(
            labels,
            FlatPlans.concat(label, List.of(found)),
            FlatPlans.concat(loop.label(), List.of(RowTerms.TRUE)));
    List<RowTerm> same = RowTerms.same(loop.label(), label);
    Plan selected =
        among
            ? new Plan.Join(rows, marked, same)
            : FlatPlans.filter(
                new Plan.Lookup(rows, marked, same),
                List.of(RowTerms.test(Builtin.IS_NULL, found)));
    return FlatPlans.project(selected, rows.columns(), rows.columns());
  }

  /** Takes all pieces of a table's finished rows, and gives them as one. */
  private Kept merge(int index, Kept.Recovery recovery) {
    List<Kept> pieces = finished.get(index);
    Kept merged = evaluation.merge(pieces, columns(index), recovery);
    pieces.clear();
    return merged;
  }

  private void advance(List<Kept> next) {
    evaluation.invalidate(loop);
    state.stream().filter(old -> !next.contains(old)).forEach(evaluation::release);
    state = next;
    for (int i = 0; i < next.size(); i++) {
      evaluation.put(loop.tables().get(i).state(), next.get(i));
    }
  }

  private Kept compute(Plan plan) {
    return evaluation.compute(plan, Kept.Recovery.CHECKPOINT);
  }

  private Plan current(int index) {
    return new Plan.Kept(loop.tables().get(index).state(), columns(index), null);
  }

  private List<Column> columns(int index) {
    return loop.tables().get(index).start().columns();
  }
}
