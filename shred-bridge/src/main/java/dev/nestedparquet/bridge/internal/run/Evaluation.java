package dev.nestedparquet.bridge.internal.run;

import dev.nestedparquet.bridge.internal.catalyst.BatchTerms;
import dev.nestedparquet.bridge.internal.catalyst.CatalystPlans;
import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.input.Input;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.SparkErrors;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.jspecify.annotations.Nullable;

/** One run of a flat program. A stage or a loop is computed when a plan first reads it. */
public final class Evaluation implements AutoCloseable {
  private static final int MAX_ATTEMPTS = 4;
  private static final String LOST_CHECKPOINT = "CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND";

  private final Sessions sessions;
  private final FlatProgram program;
  private final Map<String, Input> inputs;
  private final long maxSteps;
  private final Map<TempTable, Kept> temps = new HashMap<>();

  /** Tables that are not kept, but read through a plan of another evaluation. */
  private final Map<TempTable, Supplier<Translated>> views = new HashMap<>();

  private final Set<Kept> live = new HashSet<>();
  private final Map<List<TempTable>, List<TempTable>> varying = new HashMap<>();
  private @Nullable Tuner tuner;

  public Evaluation(
      Sessions sessions, FlatProgram program, Map<String, Input> inputs, long maxSteps) {
    this.sessions = sessions;
    this.program = program;
    this.inputs = inputs;
    this.maxSteps = maxSteps;
  }

  /** An evaluation of a part of the program, which reads nothing but these views. */
  Evaluation inner(FlatProgram part, Map<TempTable, Supplier<Translated>> feeds) {
    Evaluation inner = new Evaluation(sessions, part, Map.of(), maxSteps);
    inner.views.putAll(feeds);
    return inner;
  }

  Sessions sessions() {
    return sessions;
  }

  FlatProgram program() {
    return program;
  }

  long maxSteps() {
    return maxSteps;
  }

  /** The outputs, as lazy data frames over the kept rows that they need. */
  public Map<List<String>, Dataset<Row>> outputs() {
    for (int attempt = 1; ; attempt++) {
      try {
        Map<List<String>, Dataset<Row>> outputs = new LinkedHashMap<>();
        program
            .outputs()
            .forEach(
                (path, plan) ->
                    outputs.put(path, Classic.dataFrame(sessions.main(), translate(plan))));
        Set<TempTable> read = FlatPlans.temps(program.outputs().values());
        forget(program.stages().keySet().stream().filter(temp -> !read.contains(temp)).toList());
        return outputs;
      } catch (Exception e) {
        close();
        if (attempt == MAX_ATTEMPTS || !isLostCheckpoint(e)) {
          throw e;
        }
      }
    }
  }

  private static boolean isLostCheckpoint(@Nullable Throwable failure) {
    return failure != null
        && ((failure instanceof SparkThrowable error
                && LOST_CHECKPOINT.equals(SparkErrors.condition(error)))
            || isLostCheckpoint(failure.getCause()));
  }

  @Override
  public void close() {
    temps.clear();
    List.copyOf(live).forEach(this::release);
  }

  LogicalPlan translate(Plan plan) {
    FlatPlans.temps(List.of(plan)).stream()
        .filter(temp -> !views.containsKey(temp))
        .forEach(this::rowsOf);
    return new CatalystPlans(sessions, this::leaf).translate(plan);
  }

  private Translated leaf(Plan plan) {
    if (plan instanceof Plan.Kept kept) {
      Supplier<Translated> view = views.get(kept.temp());
      return view == null ? rowsOf(kept.temp()).read() : view.get();
    }
    String input = plan instanceof Plan.Scan scan ? scan.input() : ((Plan.Table) plan).input();
    return Objects.requireNonNull(inputs.get(input)).read(plan, sessions.localities());
  }

  Kept rowsOf(TempTable temp) {
    if (!temps.containsKey(temp)) {
      Plan stage = program.stages().get(temp);
      if (stage != null) {
        temps.put(temp, compute(stage, Kept.Recovery.LINEAGE));
      } else {
        Loop loop = program.loopOf(temp).orElseThrow();
        if (!GroupedRun.tryToRun(this, loop)) {
          new LoopRun(this, loop, maxSteps).run();
        }
      }
    }
    return Objects.requireNonNull(temps.get(temp));
  }

  Tuner tuner() {
    if (tuner == null) {
      tuner = new Tuner(sessions.main());
    }
    return tuner;
  }

  Kept compute(Plan plan, Kept.Recovery recovery) {
    LogicalPlan translated = translate(plan);
    Kept kept = Kept.of(sessions, tuner().plan(translated), plan.columns(), recovery);
    live.add(kept);
    return kept;
  }

  /** Keeps rows that have exactly the types of these columns. */
  Kept keep(JavaRDD<Block> blocks, List<Column> columns, Kept.Recovery recovery) {
    List<Attribute> attributes = columns.stream().map(BatchTerms::attribute).toList();
    Kept kept =
        Classic.withSettings(
            sessions.main(), () -> new Kept(sessions, blocks, attributes, columns, recovery));
    live.add(kept);
    return kept;
  }

  /** Gives the rows of all pieces as one, and frees the pieces. */
  Kept merge(List<Kept> pieces, List<Column> columns, Kept.Recovery recovery) {
    List<Plan> plans = pieces.stream().<Plan>map(piece -> name(piece, columns)).toList();
    Kept merged =
        compute(plans.size() == 1 ? plans.get(0) : new Plan.Union(plans, columns), recovery);
    pieces.forEach(this::release);
    return merged;
  }

  /** Registers the rows as a new temporary table, and gives a leaf that reads it. */
  Plan.Kept name(Kept rows, List<Column> columns) {
    TempTable temp = new TempTable("rows");
    temps.put(temp, rows);
    return new Plan.Kept(temp, columns, null);
  }

  void put(TempTable temp, Kept rows) {
    temps.put(temp, rows);
  }

  /** Frees what was computed from the loop's state. */
  void invalidate(Loop loop) {
    forget(varying.computeIfAbsent(loop.states(), unused -> program.varyingWith(loop)));
  }

  private void forget(List<TempTable> stale) {
    stale.stream().map(temps::get).filter(Objects::nonNull).toList().forEach(this::release);
  }

  void release(Kept rows) {
    temps.values().removeIf(rows::equals);
    if (live.remove(rows)) {
      rows.release();
    }
  }

  /**
   * Whether the loop's result needs a second copy to survive the loss of an executor: it does on a
   * cluster without a checkpoint folder, unless an outer loop soon replaces it.
   */
  boolean needsReplica(Loop loop) {
    org.apache.spark.SparkContext context = sessions.main().sparkContext();
    return !context.isLocal()
        && context.getCheckpointDir().isEmpty()
        && program.loops().stream()
            .noneMatch(
                outer ->
                    !outer.states().equals(loop.states())
                        && program.variesWith(loop.plans(), outer));
  }
}
