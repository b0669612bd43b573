package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.function.LookupTable;
import dev.nestedparquet.jointree.internal.plan.Lookup;
import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.ReadOptions;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkTypes;
import dev.nestedparquet.spark.internal.exec.Grouping;
import dev.nestedparquet.spark.internal.exec.NestedScanExec;
import dev.nestedparquet.spark.internal.exec.OnDriver;
import dev.nestedparquet.spark.internal.exec.ScanLayout;
import dev.nestedparquet.spark.internal.exec.ScanSource;
import dev.nestedparquet.spark.internal.translate.Demand;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;

/** A scan that may yet join further nodes and take further filters. */
final class ScanDraft {
  private final ScanSource source;
  private final @Nullable String candidate;
  private final List<Occurrence> occurrences;
  private final List<Attribute> attributes;
  private final List<ScanTerm> columns;
  private final List<Expression> fileFilters;
  private final List<Expression> filters = new ArrayList<>();

  /** Takes what the log calls the scan that this replaces; null for one of our own relations. */
  ScanDraft(
      ScanSource source,
      @Nullable String candidate,
      List<Occurrence> occurrences,
      List<Attribute> attributes,
      List<ScanTerm> columns,
      List<Expression> fileFilters) {
    this.source = source;
    this.candidate = candidate;
    this.occurrences = new ArrayList<>(occurrences);
    this.attributes = new ArrayList<>(attributes);
    this.columns = new ArrayList<>(columns);
    this.fileFilters = fileFilters;
  }

  boolean pushes(ReadOptions.Pushdown pushdown) {
    return source.files().pushes(pushdown);
  }

  Map<ExprId, ScanTerm> columns() {
    Map<ExprId, ScanTerm> terms = new HashMap<>();
    for (int i = 0; i < attributes.size(); i++) {
      terms.put(attributes.get(i).exprId(), columns.get(i));
    }
    return terms;
  }

  List<Expression> filters() {
    return filters;
  }

  /**
   * Joins the node that a generator goes through, if that lies below the last one joined. Only such
   * a chain gives its rows in Spark's order.
   */
  boolean join(Generation generation, Attribute element, Attribute position) {
    Occurrence last = occurrences.get(occurrences.size() - 1);
    if (!(TermTranslator.translate(generation.list(), columns())
            instanceof ScanColumn.ListValue list)
        || !list.occurrence().equals(last)) {
      return false;
    }
    List<Expression> remaining =
        filters.stream().filter(filter -> !generation.implies(filter)).toList();
    if (remaining.stream()
        .map(filter -> TermTranslator.translate(filter, columns()))
        .anyMatch(ScanDraft::walksListForEachRow)) {
      return false;
    }
    filters.retainAll(remaining);
    Occurrence use = last.child(list.path(), generation.kind(), 0);
    occurrences.set(occurrences.size() - 1, use);
    attributes.addAll(List.of(element, position));
    columns.addAll(
        List.of(FileColumns.element(use, list.fieldType()), new ScanColumn.Position(use)));
    return true;
  }

  /** Adds a column with what the keys find in a table. */
  void lookUp(LookupTable table, List<Expression> keys, Attribute found) {
    List<ScanTerm> terms =
        TermTranslator.translate(keys, Collections.nCopies(keys.size(), Demand.WHOLE), columns());
    attributes.add(found);
    columns.add(new Lookup(table, terms, SparkTypes.stored(found.dataType()).orElseThrow()));
  }

  /**
   * Whether a filter on a parent's list would be tested again for each of the parent's children.
   */
  private static boolean walksListForEachRow(ScanTerm filter) {
    return filter.columns().stream().anyMatch(ScanColumn.ListValue.class::isInstance);
  }

  SparkPlan finish(
      List<Expression> values, List<Attribute> output, @Nullable Grouping grouping, long limit) {
    if (candidate != null) {
      Decisions.rewrote(candidate, occurrences);
    }
    ScanLayout layout =
        new ScanLayout(
            source,
            List.copyOf(occurrences),
            List.copyOf(columns),
            Collections.nCopies(values.size(), Demand.WHOLE),
            grouping,
            pushes(ReadOptions.Pushdown.LIMIT) ? limit : ScanPlan.NO_LIMIT);
    return new NestedScanExec(
        new OnDriver<>(layout),
        Scala.seq(attributes),
        Scala.seq(fileFilters),
        Scala.seq(filters),
        Scala.seq(values),
        Scala.seq(output));
  }
}
