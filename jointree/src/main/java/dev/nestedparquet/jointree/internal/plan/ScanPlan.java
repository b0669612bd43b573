package dev.nestedparquet.jointree.internal.plan;

import dev.nestedparquet.schema.FieldType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a scan computes for one split.
 *
 * @param occurrences the nodes that are joined; they fix the rows
 * @param filters the conditions that a joined row must all meet
 * @param outputs the columns of each row that passes; the input of the aggregation, if there is one
 * @param limit the most rows that a split need give, before any aggregation
 * @param wholeRecords whether the consumer relies on each record lying in one split
 */
public record ScanPlan(
    List<Occurrence> occurrences,
    List<ScanTerm> filters,
    List<ScanTerm> outputs,
    @Nullable Aggregation aggregation,
    long limit,
    boolean wholeRecords)
    implements Serializable {
  public static final long NO_LIMIT = Long.MAX_VALUE;

  public ScanPlan {
    occurrences = List.copyOf(occurrences);
    filters = List.copyOf(filters);
    outputs = List.copyOf(outputs);
  }

  public ScanPlan(
      List<Occurrence> occurrences,
      List<ScanTerm> filters,
      List<ScanTerm> outputs,
      @Nullable Aggregation aggregation,
      long limit) {
    this(occurrences, filters, outputs, aggregation, limit, false);
  }

  public ScanPlan withWholeRecords() {
    return new ScanPlan(occurrences, filters, outputs, aggregation, limit, true);
  }

  /** A scan that gives, for each group, its keys and then its aggregates. */
  public static ScanPlan aggregating(
      List<Occurrence> occurrences,
      List<ScanTerm> filters,
      List<ScanTerm> keys,
      List<AggregateCall> calls,
      Aggregation.Mode mode) {
    List<ScanTerm> inputs = new ArrayList<>(keys);
    calls.forEach(call -> inputs.add(call.argument()));
    Optional<ScanTerm> order = risingKey(occurrences, keys);
    order.ifPresent(inputs::add);
    List<FieldType> keyTypes = keys.stream().map(ScanTerm::fieldType).toList();
    Aggregation aggregation = new Aggregation(keyTypes, calls, order.isPresent(), mode);
    return new ScanPlan(occurrences, filters, inputs, aggregation, NO_LIMIT);
  }

  /** A surrogate key that never falls from row to row, and that no group has two values of. */
  private static Optional<ScanTerm> risingKey(List<Occurrence> occurrences, List<ScanTerm> keys) {
    List<Occurrence> trunk = trunk(occurrences);
    return keys.stream()
        .filter(
            key ->
                key instanceof ScanColumn.Key column
                    && column.occurrence().join() == JoinKind.INNER)
        .flatMap(key -> ((ScanColumn) key).occurrence().lineage().stream())
        .filter(trunk::contains)
        .max(Comparator.comparingInt(Occurrence::level))
        .map(ScanColumn.Key::new);
  }

  /**
   * From the root down, the occurrences whose keys never fall. Below, a product goes back over
   * rows.
   */
  public List<Occurrence> trunk() {
    return trunk(occurrences);
  }

  private static List<Occurrence> trunk(List<Occurrence> occurrences) {
    Occurrence deepest =
        occurrences.stream()
            .max(Comparator.comparingInt(Occurrence::level))
            .orElse(Occurrence.ROOT);
    return deepest.lineage().stream()
        .filter(up -> occurrences.stream().allMatch(other -> up.covers(other) || other.covers(up)))
        .toList();
  }

  public JoinTree joinTree() {
    return JoinTreeBuilder.build(this);
  }

  /** Every column that is read, those of the filters first. */
  public Set<ScanColumn> columns() {
    Set<ScanColumn> columns = new LinkedHashSet<>();
    Conditions.simplify(filters).forEach(filter -> columns.addAll(filter.columns()));
    outputs.forEach(output -> columns.addAll(output.columns()));
    return columns;
  }

  /** Whether no record may be shared between two splits. */
  public boolean needsWholeRecords() {
    return wholeRecords
        || columns().contains(new ScanColumn.SplitId())
        || (aggregation != null
            && aggregation.streams()
            && aggregation.mode() == Aggregation.Mode.COMPLETE);
  }
}
