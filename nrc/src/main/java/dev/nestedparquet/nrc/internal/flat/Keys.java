package dev.nestedparquet.nrc.internal.flat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the columns that tell a plan's rows apart. */
public final class Keys {
  private final IdentityHashMap<Plan, Optional<List<Column>>> known = new IdentityHashMap<>();

  /** Columns that no two rows agree in, if any are known. An empty list means at most one row. */
  public Optional<List<Column>> of(Plan plan) {
    Optional<List<Column>> key = known.get(plan);
    if (key == null) {
      key = derive(plan);
      known.put(plan, key);
    }
    return key;
  }

  /** Whether no two rows agree in all of these columns. */
  public boolean isUnique(Plan plan, Collection<Column> columns) {
    return of(plan).filter(columns::containsAll).isPresent();
  }

  private Optional<List<Column>> derive(Plan plan) {
    if (plan instanceof Plan.Unit) {
      return Optional.of(List.of());
    } else if (plan instanceof Plan.Scan scan) {
      return ofScan(scan);
    } else if (plan instanceof Plan.Table table) {
      return Optional.ofNullable(table.key());
    } else if (plan instanceof Plan.Kept kept) {
      return Optional.ofNullable(kept.key());
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return Optional.of(aggregate.keys());
    } else if (plan instanceof Plan.Project project) {
      return of(project.input()).flatMap(key -> renamed(key, project.values()));
    } else if (plan instanceof Plan.Join join) {
      return ofJoin(join);
    } else if (plan instanceof Plan.Unnest unnest) {
      return of(unnest.input()).map(key -> FlatPlans.concat(key, List.of(unnest.position())));
    } else if (plan instanceof Plan.Range range) {
      return of(range.input()).map(key -> FlatPlans.concat(key, List.of(range.index())));
    } else if (plan instanceof Plan.Rank rank && rank.limit().orElse(Long.MAX_VALUE) <= 1) {
      return Optional.of(rank.partition());
    }
    return plan instanceof Plan.Union ? Optional.empty() : of(plan.inputs().get(0));
  }

  /** The split and the last node's key, for a scan of one path through the nodes. */
  private static Optional<List<Column>> ofScan(Plan.Scan scan) {
    NodeOccurrence last = scan.occurrences().get(scan.occurrences().size() - 1);
    if (!last.lineage().equals(scan.occurrences())) {
      return Optional.empty();
    }
    return renamed(
        List.of(Read.of(Read.Kind.SPLIT, NodeOccurrence.ROOT), Read.of(Read.Kind.KEY, last)),
        scan.reads());
  }

  private Optional<List<Column>> ofJoin(Plan.Join join) {
    Set<Column> equated = new HashSet<>();
    for (RowTerm condition : join.conditions()) {
      if (FlatPlans.equates(condition, join.left(), join.right())) {
        for (RowTerm side : condition.arguments()) {
          if (side instanceof Column column) {
            equated.add(column);
          }
        }
      }
    }
    if (isUnique(join.left(), equated)) {
      return of(join.right());
    }
    if (isUnique(join.right(), equated)) {
      return of(join.left());
    }
    return of(join.left())
        .flatMap(left -> of(join.right()).map(key -> FlatPlans.concat(left, key)));
  }

  /** The columns that are defined as these values, if each has one. */
  private static Optional<List<Column>> renamed(List<?> values, Map<Column, ?> definitions) {
    List<Column> columns = new ArrayList<>();
    for (Object value : values) {
      definitions.entrySet().stream()
          .filter(entry -> entry.getValue().equals(value))
          .findFirst()
          .ifPresent(entry -> columns.add(entry.getKey()));
    }
    return columns.size() == values.size() ? Optional.of(columns) : Optional.empty();
  }
}
