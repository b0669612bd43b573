package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Plans;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.exec.BatchExec;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.ExperimentalMethods;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReturnAnswer;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import scala.collection.immutable.Seq;

/**
 * Lets Spark plan a whole query, and then replaces the scans that we can do better. So Spark has
 * chosen the joins, the partition filters and the phases of each aggregate as it would without us,
 * and its plan is at hand if anything in ours goes wrong.
 */
public final class PlanScans extends SparkStrategy {

  private static final TreeNodeTag<Boolean> ASKING_SPARK =
      new TreeNodeTag<>("nestedParquetAskingSpark");

  /** Which scans a session has replaced. */
  public enum Reach {
    /** Those of our own relations. */
    RELATIONS,
    /** Spark's own scans of Parquet files too, and those of Iceberg and Delta. */
    ALL_PARQUET
  }

  private final Reach reach;

  public PlanScans(Reach reach) {
    this.reach = reach;
  }

  /**
   * Makes a session without the extension plan our own relations. The interface for sources would
   * not do: it shows a count of a constant, a null or a distinct constant as {@code count(*)}.
   */
  public static void install(SparkSession session) {
    ExperimentalMethods methods = session.experimental();
    synchronized (methods) {
      if (!session.sessionState().planner().strategies().exists(PlanScans.class::isInstance)) {
        List<SparkStrategy> strategies = new ArrayList<>(Scala.list(methods.extraStrategies()));
        strategies.add(new PlanScans(Reach.RELATIONS));
        methods.extraStrategies_$eq(Scala.seq(strategies));
      }
    }
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    if (!(plan instanceof ReturnAnswer query) || query.getTagValue(ASKING_SPARK).isDefined()) {
      return Scala.seq(List.of());
    }
    if (!Decisions.orElse(() -> hasCandidates(query), false)) {
      return Scala.seq(List.of());
    }
    ReturnAnswer again = new ReturnAnswer(query.child());
    again.setTagValue(ASKING_SPARK, true);
    SparkPlan sparks = SparkSession.active().sessionState().planner().plan(again).next();
    return Scala.seq(List.of(Decisions.orElse(() -> replaceScans(sparks), sparks)));
  }

  private SparkPlan replaceScans(SparkPlan sparks) {
    SparkPlan ours =
        KeepUnionsPartitioned.apply(PruneLists.apply(new ScanReplacement(sparks, reach).result()));
    for (SparkPlan operator : Plans.nodes(ours)) {
      if (operator instanceof BatchExec batches) {
        batches.check();
      }
    }
    return WriteRowsInBulk.apply(ours);
  }

  private boolean hasCandidates(LogicalPlan query) {
    List<LogicalPlan> leaves = Scala.list(query.collectLeaves());
    if (leaves.stream().anyMatch(LogicalPlan::isStreaming)) {
      // A stream has a planner of its own, with strategies that the session's lacks.
      leaves.stream()
          .filter(this::isCandidate)
          .forEach(
              leaf ->
                  Decisions.declined(
                      "the lists of a stream's query",
                      new Declined("its scans do more than read files")));
      return false;
    }
    return leaves.stream().anyMatch(this::isCandidate);
  }

  private boolean isCandidate(LogicalPlan leaf) {
    if (leaf instanceof DataSourceV2ScanRelation relation && TableFormat.of(leaf).isEmpty()) {
      return relation.scan() instanceof NestedScan
          || (reach == Reach.ALL_PARQUET && ParquetTable.isSecondReader(relation.scan()));
    }
    return reach == Reach.ALL_PARQUET && ParquetTable.hasLists(leaf);
  }
}
