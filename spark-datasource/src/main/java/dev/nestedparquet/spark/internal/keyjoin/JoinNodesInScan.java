package dev.nestedparquet.spark.internal.keyjoin;

import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.rewrite.Decisions;
import dev.nestedparquet.spark.internal.rewrite.Declined;
import dev.nestedparquet.spark.internal.rewrite.RowOrder;
import dev.nestedparquet.spark.internal.table.NestedTable;
import java.util.Optional;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/** Replaces a join of two relations of the same files on the key of one node by a single scan. */
public final class JoinNodesInScan extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan query) {
    return Decisions.orElse(() -> rewriteAll(query), query);
  }

  private static LogicalPlan rewriteAll(LogicalPlan query) {
    if (!query.exists(Join.class::isInstance) || !query.exists(JoinSide::isNested)) {
      return query;
    }
    return Plans.transformUp(
        query, operator -> operator instanceof Join join ? rewrite(join, query) : operator);
  }

  private static LogicalPlan rewrite(Join join, LogicalPlan query) {
    Optional<KeyJoin> candidate = KeyJoin.of(join);
    if (candidate.isEmpty()) {
      return join;
    }
    try {
      requireAllowed(query);
      if (!join.hint().equals(JoinHint.NONE())) {
        throw new Declined("it has a hint");
      }
      NodeMerge merge = new NodeMerge(candidate.get());
      DataSourceV2Relation scan = merge.scan();
      LogicalPlan rewritten = merge.steps().above(scan);
      Decisions.rewrote(
          candidate.get().name(), ((NestedTable) scan.table()).relation().occurrences());
      return rewritten;
    } catch (Declined why) {
      Decisions.declined(candidate.get().name(), why);
      return join;
    }
  }

  private static void requireAllowed(LogicalPlan query) {
    if (!Settings.current().rewrites()) {
      throw new Declined(Settings.REWRITE + " is false");
    }
    if (query.isStreaming()) {
      throw new Declined("the query is a stream");
    }
    // One scan deals the rows out to tasks in another way than a join does.
    RowOrder.observer(query)
        .ifPresent(
            observer -> {
              throw new Declined(
                  "the query uses " + observer + ", which depends on the order of the rows");
            });
  }
}
