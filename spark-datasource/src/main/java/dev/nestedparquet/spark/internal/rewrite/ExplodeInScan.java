package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.NestedTable;
import dev.nestedparquet.spark.internal.Scala;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * Replaces Spark's scan of Parquet files, with the generators and list functions above it, by one
 * scan of a join tree.
 */
final class ExplodeInScan extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan query) {
    return query.exists(ExplodeInScan::mayHaveNodes) ? visit(query, query) : query;
  }

  private static LogicalPlan visit(LogicalPlan operator, LogicalPlan query) {
    Optional<Pipeline> pipeline = Pipeline.endingIn(operator);
    if (pipeline.isEmpty()) {
      return operator.mapChildren(child -> visit(child, query));
    }
    if (!isCandidate(pipeline.get())) {
      return operator;
    }
    try {
      Rewrites.requireAllowed(query);
      return rewriteMost(pipeline.get(), new ParquetTable(pipeline.get()), query);
    } catch (Declined why) {
      Decisions.declined(name(pipeline.get()), why);
      return operator;
    }
  }

  /** The operators at the top may stay as they are, if they need no list from those below. */
  private static LogicalPlan rewriteMost(Pipeline pipeline, ParquetTable table, LogicalPlan query) {
    DynamicPartitions dynamic = DynamicPartitions.of(pipeline, query);
    Unnesting unnesting;
    try {
      pipeline.requireNoCorrelatedSubquery();
      Pipeline.requireNoUserFunction(belowLastGenerator(pipeline));
      unnesting =
          new Unnesting(pipeline, filter -> !dynamic.mayPrune() && table.isMetByListing(filter));
    } catch (Declined why) {
      if (!isCandidate(pipeline.withoutTop())) {
        throw why;
      }
      try {
        LogicalPlan below = rewriteMost(pipeline.withoutTop(), table, query);
        return pipeline.top().withNewChildren(Scala.seq(List.of(below)));
      } catch (Declined lower) {
        throw why;
      }
    }
    DataSourceV2Relation scan = unnesting.scan(table.files());
    LogicalPlan rewritten = unnesting.steps().above(dynamic.enable(scan, table));
    Decisions.rewrote(name(pipeline), ((NestedTable) scan.table()).relation());
    return rewritten;
  }

  private static String name(Pipeline candidate) {
    return "the lists of " + ParquetTable.name(candidate.leaf());
  }

  private static List<LogicalPlan> belowLastGenerator(Pipeline pipeline) {
    int last = pipeline.operators().size() - 1;
    while (last > 0 && !(pipeline.operators().get(last) instanceof Generate)) {
      last--;
    }
    return pipeline.operators().subList(0, last);
  }

  /** Whether a generator or a list function reads something that comes from a list of the leaf. */
  private static boolean isCandidate(Pipeline pipeline) {
    if (!mayHaveNodes(pipeline.leaf())) {
      return false;
    }
    Predicate<Expression> readsList =
        expression -> expression.references().exists(used -> Catalyst.holdsList(used.dataType()));
    return pipeline.operators().stream()
        .anyMatch(
            operator ->
                Catalyst.uses(
                    operator,
                    part ->
                        (part instanceof Generator || ListFunctions.isListFunction(part))
                            && readsList.test(part)));
  }

  private static boolean mayHaveNodes(LogicalPlan leaf) {
    return (ParquetTable.isParquet(leaf) || leaf instanceof InMemoryRelation)
        && leaf.output().exists(column -> Catalyst.holdsList(column.dataType()));
  }
}
