package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.jointree.internal.plan.OutputField;
import dev.nestedparquet.jointree.internal.plan.ScanColumn;
import dev.nestedparquet.spark.internal.NestedTable;
import dev.nestedparquet.spark.internal.Plans;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Subquery;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * The parts that a scan may play when Spark prunes partitions by the keys of a join.
 *
 * @param mayBePruned whether the scan's rows may be joined
 * @param mayPrune whether they may be joined with those of a partitioned table
 */
record DynamicPartitions(boolean mayBePruned, boolean mayPrune) {
  static DynamicPartitions of(Pipeline pipeline, LogicalPlan query) {
    List<LogicalPlan> operators = Plans.nodes(query);
    boolean joins =
        operators.stream()
            .anyMatch(
                operator ->
                    operator instanceof Join
                        || Catalyst.uses(operator, SubqueryExpression.class::isInstance));
    boolean partitioned =
        operators.stream().anyMatch(leaf -> leaf != pipeline.leaf() && isPartitioned(leaf));
    // A subquery is optimized apart from the query whose tables it may prune.
    boolean subquery = query instanceof Subquery && !(pipeline.top() instanceof Aggregate);
    return new DynamicPartitions(joins, (joins && partitioned) || subquery);
  }

  /** The same scan, able to play them. */
  LogicalPlan enable(DataSourceV2Relation scan, ParquetTable source) {
    NestedTable table = (NestedTable) scan.table();
    Map<String, String> partitionColumns = new HashMap<>();
    for (OutputField field : table.relation().fields()) {
      if (mayBePruned
          && field instanceof OutputField.Scalar scalar
          && scalar.value() instanceof ScanColumn.Value value
          && source.isPartitionColumn(value.path().names().get(0))) {
        partitionColumns.put(field.name(), value.path().names().get(0));
      }
    }
    if (partitionColumns.isEmpty() && !mayPrune) {
      return scan;
    }
    return scan.copy(
        new PrunableTable(table, partitionColumns, mayPrune),
        scan.output(),
        scan.catalog(),
        scan.identifier(),
        scan.options(),
        scan.timeTravelSpec());
  }

  private static boolean isPartitioned(LogicalPlan leaf) {
    return (leaf instanceof LogicalRelation logical
            && logical.relation() instanceof HadoopFsRelation files
            && !files.partitionSchema().isEmpty())
        || (leaf instanceof HiveTableRelation hive && hive.isPartitioned())
        || (leaf instanceof DataSourceV2Relation other && other.table().partitioning().length > 0);
  }
}
