package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.jointree.internal.plan.Occurrence;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.plan.ScanTerm;
import dev.nestedparquet.spark.internal.translate.Demand;
import dev.nestedparquet.spark.internal.translate.TermTranslator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.jspecify.annotations.Nullable;

/**
 * What a scan reads.
 *
 * @param occurrences the nodes that are joined
 * @param columns what each of the scan's attributes stands for
 * @param demands what the operators above look at in each of its values
 * @param grouping null unless the scan aggregates
 * @param limit the most rows that a task need give
 */
public record ScanLayout(
    ScanSource source,
    List<Occurrence> occurrences,
    List<ScanTerm> columns,
    List<Demand> demands,
    @Nullable Grouping grouping,
    long limit) {
  ScanPlan plan(List<Attribute> attributes, List<Expression> filters, List<Expression> values) {
    Map<ExprId, ScanTerm> inputs = new HashMap<>();
    for (int i = 0; i < attributes.size(); i++) {
      inputs.put(attributes.get(i).exprId(), columns.get(i));
    }
    // Each filter reads just the leaves that it tests. The others wait for the rows that pass.
    List<ScanTerm> conditions =
        filters.stream().map(filter -> TermTranslator.translate(filter, inputs)).toList();
    List<ScanTerm> outputs = TermTranslator.translate(values, demands, inputs);
    ScanPlan plan =
        grouping == null
            ? new ScanPlan(occurrences, conditions, outputs, null, limit)
            : ScanPlan.aggregating(
                occurrences,
                conditions,
                grouping.keys(outputs),
                grouping.calls(outputs),
                grouping.mode());
    return source.isAligned() ? plan.withWholeRecords() : plan;
  }
}
