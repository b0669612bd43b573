package dev.nestedparquet.nrc.internal.optimize;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.FlatPlans;
import dev.nestedparquet.nrc.internal.flat.FlatProgram;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Drops the columns that nothing reads, and the subqueries, stages and loops that only they need.
 * An operator goes only if it adds columns and leaves the rows alone, as a lookup does.
 */
final class PruneColumns {
  private final Map<TempTable, Set<Column>> read = new HashMap<>();

  private PruneColumns() {}

  static FlatProgram apply(FlatProgram program) {
    PruneColumns rule = new PruneColumns();
    FlatProgram roots = new FlatProgram(program.outputs(), Map.of(), program.loops());
    FlatProgram pruned = roots.map(plan -> rule.prune(plan, Set.copyOf(plan.columns())));
    // A stage is pruned after all its readers, when it is known which columns they need.
    List<TempTable> temps = new ArrayList<>(program.tempsBehind(program.plans()));
    Collections.reverse(temps);
    Map<TempTable, Plan> stages = new LinkedHashMap<>();
    for (TempTable temp : temps) {
      Plan stage = program.stages().get(temp);
      Set<Column> needed = rule.read.get(temp);
      if (stage != null && needed != null) {
        List<Column> columns = keep(stage.columns(), needed);
        stages.put(temp, FlatPlans.project(rule.prune(stage, needed), columns, columns));
      }
    }
    return pruned.withStages(stages).reachable();
  }

  /** A plan with the same rows, and at least the needed columns. */
  private Plan prune(Plan plan, Set<Column> needed) {
    Plan narrow = narrow(plan, needed);
    if (narrow instanceof Plan.Kept kept) {
      read.computeIfAbsent(kept.temp(), temp -> new HashSet<>()).addAll(kept.columns());
    }
    if (addsNothing(narrow, needed)) {
      return prune(narrow.inputs().get(0), needed);
    }
    Set<Column> below = RowTerms.columns(narrow.terms());
    if (!(narrow instanceof Plan.Project || narrow instanceof Plan.Aggregate)) {
      below.addAll(needed);
    }
    return FlatPlans.mapInputs(
        narrow, input -> prune(input, Set.copyOf(keep(input.columns(), below))));
  }

  private static boolean addsNothing(Plan plan, Set<Column> needed) {
    return (plan instanceof Plan.Extend extend && extend.values().isEmpty())
        || (plan instanceof Plan.Lookup lookup
            && Collections.disjoint(lookup.right().columns(), needed))
        || (plan instanceof Plan.Rank rank
            && rank.limit().isEmpty()
            && !needed.contains(rank.position()));
  }

  /** The operator, defining only needed columns. */
  private static Plan narrow(Plan plan, Set<Column> needed) {
    if (plan instanceof Plan.Scan scan) {
      return new Plan.Scan(scan.input(), scan.occurrences(), keep(scan.reads(), needed));
    } else if (plan instanceof Plan.Table table) {
      return new Plan.Table(
          table.input(), table.path(), keep(table.indexes(), needed), table.key());
    } else if (plan instanceof Plan.Kept kept) {
      return new Plan.Kept(kept.temp(), keep(kept.columns(), needed), kept.key());
    } else if (plan instanceof Plan.Project project) {
      return new Plan.Project(project.input(), keep(project.values(), needed));
    } else if (plan instanceof Plan.Extend extend) {
      return new Plan.Extend(extend.input(), keep(extend.values(), needed));
    } else if (plan instanceof Plan.Aggregate group) {
      return new Plan.Aggregate(
          group.input(),
          group.keys(),
          keep(group.carried(), needed),
          keep(group.reductions(), needed));
    } else if (plan instanceof Plan.Union union) {
      return new Plan.Union(union.inputs(), keep(union.columns(), needed));
    }
    return plan;
  }

  private static List<Column> keep(List<Column> columns, Set<Column> needed) {
    return columns.stream().filter(needed::contains).toList();
  }

  private static <T> Map<Column, T> keep(Map<Column, T> definitions, Set<Column> needed) {
    Map<Column, T> kept = new LinkedHashMap<>(definitions);
    kept.keySet().retainAll(needed);
    return kept;
  }
}
