package dev.nestedparquet.nrc.internal.group;

import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.flat.Read;
import dev.nestedparquet.nrc.internal.flat.RowTerm;
import dev.nestedparquet.nrc.internal.flat.RowTerms;
import dev.nestedparquet.nrc.internal.flat.TempTable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Collects the feeds of a loop. All reads of one source under one key become one feed. */
final class LoopFeeds {
  /** Stands for an operator that is equal only to itself. */
  private record Identity(Plan plan) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity identity && identity.plan == plan;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(plan);
    }
  }

  private record Use(Object source, @Nullable List<RowTerm> key) {}

  /** A feed, one of the plans that it stands for, and the column for each field that is read. */
  private record Draft(TempTable temp, Plan example, Map<Column, Object> fields) {}

  private final Map<Object, Map<Object, Column>> columnsBySource = new HashMap<>();
  private final Map<Use, Draft> drafts = new LinkedHashMap<>();

  /** What is equal for plans that give the same rows, though perhaps other columns of them. */
  static Object sourceOf(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return List.of(scan.input(), scan.occurrences());
    } else if (plan instanceof Plan.Table table) {
      return List.of(table.input(), table.path());
    } else if (plan instanceof Plan.Kept kept) {
      return kept.temp();
    }
    return plan instanceof Plan.Unit ? plan : new Identity(plan);
  }

  /** A plan that reads the rows of this one from a feed, which is shared if the key is null. */
  Plan read(Plan plan, @Nullable List<RowTerm> key) {
    Object source = sourceOf(plan);
    Map<Object, Column> byField = columnsBySource.computeIfAbsent(source, s -> new HashMap<>());
    Map<Column, RowTerm> values = new LinkedHashMap<>();
    Map<Column, Object> fields = new LinkedHashMap<>();
    for (Column column : plan.columns()) {
      Object field = fieldOf(plan, column);
      Column fed = byField.computeIfAbsent(field, unused -> column);
      values.put(column, fed);
      fields.put(fed, field);
    }
    List<RowTerm> fedKey =
        key == null ? null : key.stream().map(term -> RowTerms.substitute(term, values)).toList();
    Draft draft =
        drafts.computeIfAbsent(
            new Use(source, fedKey),
            unused -> new Draft(new TempTable("feed"), plan, new LinkedHashMap<>()));
    draft.fields.putAll(fields);
    return new Plan.Project(new Plan.Kept(draft.temp, List.copyOf(fields.keySet()), null), values);
  }

  private static Object fieldOf(Plan plan, Column column) {
    Map<Column, ?> fields =
        plan instanceof Plan.Scan scan
            ? scan.reads()
            : plan instanceof Plan.Table table ? table.indexes() : Map.of(column, column);
    return Objects.requireNonNull(fields.get(column));
  }

  Map<TempTable, GroupedLoop.Feed> all() {
    Map<TempTable, GroupedLoop.Feed> feeds = new LinkedHashMap<>();
    drafts.forEach(
        (use, draft) -> feeds.put(draft.temp, new GroupedLoop.Feed(plan(draft), use.key)));
    return feeds;
  }

  private static Plan plan(Draft draft) {
    if (draft.example instanceof Plan.Scan scan) {
      return new Plan.Scan(scan.input(), scan.occurrences(), fields(draft, Read.class));
    } else if (draft.example instanceof Plan.Table table) {
      return new Plan.Table(table.input(), table.path(), fields(draft, Integer.class), null);
    }
    return draft.example instanceof Plan.Kept kept
        ? new Plan.Kept(kept.temp(), List.copyOf(draft.fields.keySet()), null)
        : draft.example;
  }

  private static <T> Map<Column, T> fields(Draft draft, Class<T> kind) {
    Map<Column, T> fields = new LinkedHashMap<>();
    draft.fields.forEach((column, field) -> fields.put(column, kind.cast(field)));
    return fields;
  }
}
