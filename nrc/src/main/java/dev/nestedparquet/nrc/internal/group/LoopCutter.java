package dev.nestedparquet.nrc.internal.group;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Loop;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link GroupedLoop} for one key. It pushes the condition "the key is among these groups"
 * down each plan of the loop, as a filter is pushed, and makes a feed of the place where it stops.
 *
 * <p>The condition need not reach the state, which holds no other groups: a step is right for any
 * set of labels, since labels leave a loop one by one. So a subquery that does not mention the key,
 * such as one for each distinct value in the state, is computed from the state at hand.
 */
final class LoopCutter {
  private record Variant(TempTable stage, @Nullable List<RowTerm> key) {}

  private final LoopScope scope;
  private final GroupKeys keys;
  private final LoopFeeds feeds = new LoopFeeds();
  private final Map<Variant, TempTable> variants = new HashMap<>();
  private final Map<TempTable, Plan> stages = new LinkedHashMap<>();
  private final Set<List<TempTable>> entered = new HashSet<>();
  private final List<Loop> loops = new ArrayList<>();

  /** Whether some plan has turned out to mix the groups. */
  private boolean mixes;

  private LoopCutter(LoopScope scope, List<Column> key) {
    this.scope = scope;
    keys = new GroupKeys(scope, key);
  }

  /** Nothing if the loop's plans cannot be shown to keep the groups of this key apart. */
  static Optional<GroupedLoop> cut(LoopScope scope, List<Column> key) {
    LoopCutter cutter = new LoopCutter(scope, key);
    cutter.enter(scope.loop());
    Loop loop = cutter.loops.get(cutter.loops.size() - 1);
    FlatProgram program = new FlatProgram(Map.of(), cutter.stages, cutter.loops);
    return cutter.mixes
        ? Optional.empty()
        : Optional.of(new GroupedLoop(program, loop, key, cutter.feeds.all()));
  }

  private void enter(Loop loop) {
    if (entered.add(loop.states())) {
      List<RowTerm> key = keys.of(loop).orElse(null);
      loops.add(loop.map(plan -> select(plan, key), plan -> select(plan, key)));
    }
  }

  /** The plan's rows whose key is among the groups, or all its rows if the key is null. */
  private Plan select(Plan plan, @Nullable List<RowTerm> wanted) {
    if (!scope.varies(plan)) {
      return wanted == null ? shared(plan) : invariant(plan, wanted);
    }
    List<RowTerm> key =
        wanted == null || keys.isFromState(plan, wanted)
            ? keys.fromState(plan).orElse(null)
            : wanted;
    if (plan instanceof Plan.Kept kept) {
      return varying(kept, key);
    }
    List<Optional<List<RowTerm>>> below = below(plan, key);
    boolean selects =
        plan instanceof Plan.Join
            ? below.stream().anyMatch(Optional::isPresent)
            : below.get(0).isPresent();
    mixes |= key != null && !selects && !keys.isFromState(plan, key);
    return over(plan, below);
  }

  private Plan varying(Plan.Kept kept, @Nullable List<RowTerm> key) {
    Loop loop = scope.loopWith(kept.temp()).orElse(null);
    if (loop == null) {
      return stage(kept, key);
    }
    enter(loop);
    mixes |= key != null && !keys.isFromState(kept, key);
    return kept;
  }

  private Plan invariant(Plan plan, List<RowTerm> key) {
    if (!scope.movesIn(plan)) {
      return feeds.read(plan, key);
    } else if (plan instanceof Plan.Kept kept) {
      return stage(kept, key);
    }
    List<Optional<List<RowTerm>>> below = below(plan, key);
    return below.stream().allMatch(Optional::isPresent) ? over(plan, below) : feeds.read(plan, key);
  }

  private Plan shared(Plan plan) {
    boolean renames =
        plan instanceof Plan.Small
            || (plan instanceof Plan.Project
                && plan.terms().stream().allMatch(Column.class::isInstance));
    return renames ? FlatPlans.mapInputs(plan, this::shared) : feeds.read(plan, null);
  }

  private Plan stage(Plan.Kept kept, @Nullable List<RowTerm> wanted) {
    Plan plan = Objects.requireNonNull(scope.program().stages().get(kept.temp()));
    List<RowTerm> key = wanted == null ? keys.fromState(plan).orElse(null) : wanted;
    Variant variant = new Variant(kept.temp(), key == null ? null : keys.canonical(plan, key));
    TempTable temp = variants.get(variant);
    if (temp == null) {
      // Two versions of a stage must agree, down to the rounding of their sums.
      mixes |=
          !LoopScope.isRepeatable(plan)
              && variants.keySet().stream().anyMatch(other -> other.stage.equals(kept.temp()));
      temp = new TempTable(kept.temp().toString());
      variants.put(variant, temp);
      stages.put(temp, select(plan, key));
    }
    return new Plan.Kept(temp, kept.columns(), null);
  }

  private List<Optional<List<RowTerm>>> below(Plan plan, @Nullable List<RowTerm> key) {
    return IntStream.range(0, plan.inputs().size())
        .mapToObj(i -> Optional.ofNullable(key).flatMap(terms -> keys.below(plan, i, terms)))
        .toList();
  }

  private Plan over(Plan plan, List<Optional<List<RowTerm>>> below) {
    return plan.with(
        IntStream.range(0, below.size())
            .mapToObj(i -> select(plan.inputs().get(i), below.get(i).orElse(null)))
            .toList());
  }
}
