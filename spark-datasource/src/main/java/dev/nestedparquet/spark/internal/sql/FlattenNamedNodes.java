package dev.nestedparquet.spark.internal.sql;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.Relation;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * Joins, in each {@code nested(...)}, the nodes whose fields the statement names. It runs once,
 * after resolution and before any pruning, so no optimization can change the rows.
 */
final class FlattenNamedNodes extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.resolved()
        || !plan.exists(node -> NestedFunction.provisionalTable(node).isPresent())) {
      return plan;
    }
    NamedFields named = new NamedFields(plan);
    return Plans.transformUp(
        plan,
        node ->
            NestedFunction.provisionalTable(node)
                .<LogicalPlan>map(table -> settle((DataSourceV2Relation) node, table, named))
                .orElse(node));
  }

  private static DataSourceV2Relation settle(
      DataSourceV2Relation leaf, NestedTable table, NamedFields named) {
    Relation all = table.relation();
    Set<Occurrence> joined = new HashSet<>(Set.of(Occurrence.ROOT));
    for (List<String> path : named.of(leaf)) {
      for (ScanTerm value : OutputField.expressions(List.of(all.require(new FieldPath(path))))) {
        value.columns().forEach(column -> joined.addAll(column.occurrence().lineage()));
      }
    }
    List<Occurrence> inOrder = all.occurrences().stream().filter(joined::contains).toList();
    NestedTable settled =
        new NestedTable(table.files(), new Relation(inOrder, blankOthers(all.fields(), joined)));
    return Plans.copyWith(leaf, Map.of("table", settled));
  }

  /**
   * The plan's types must stay, and Spark may still carry a struct whole that it never looks into.
   */
  private static List<OutputField> blankOthers(List<OutputField> fields, Set<Occurrence> joined) {
    List<OutputField> kept = new ArrayList<>();
    for (OutputField field : fields) {
      if (field instanceof OutputField.Struct struct) {
        ScanColumn.Presence present =
            joined.contains(struct.present().occurrence())
                ? struct.present()
                : new ScanColumn.RowExists(Occurrence.ROOT);
        kept.add(
            new OutputField.Struct(struct.name(), present, blankOthers(struct.fields(), joined)));
      } else if (field.scalar().columns().stream()
          .allMatch(column -> joined.contains(column.occurrence()))) {
        kept.add(field);
      } else {
        kept.add(OutputField.ofType(field.name(), field.scalar().type()));
      }
    }
    return kept;
  }
}
