package dev.nestedparquet.spark.internal.rewrite;

import dev.nestedparquet.spark.internal.Catalyst;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.Settings;
import dev.nestedparquet.spark.internal.exec.BatchExec;
import dev.nestedparquet.spark.internal.exec.NestedScan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.GenerateExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.apache.spark.sql.execution.joins.BroadcastHashJoinExec;
import org.jspecify.annotations.Nullable;

/**
 * Walks Spark's physical plan, and makes a {@link BatchPipeline} of each scan that we take and the
 * operators above it.
 */
final class ScanReplacement {
  /** A plan in the making: one of Spark's, or a pipeline that may take further operators. */
  private record Planned(
      SparkPlan original, @Nullable SparkPlan finished, @Nullable BatchPipeline pipeline) {
    SparkPlan finish(RowConsumer consumer) {
      if (pipeline == null) {
        return Objects.requireNonNull(finished);
      }
      SparkPlan plan = pipeline.finish(Scala.list(original.output()), consumer);
      // Adaptive execution finds its way back to the logical plan by these.
      if (original.logicalLink().isDefined()) {
        plan.setLogicalLink(original.logicalLink().get());
      }
      return plan;
    }
  }

  private final SparkPlan query;
  private final PlanScans.Reach reach;
  private final boolean observesOrder;
  private final GroupOrder groupOrder;
  private final Buckets buckets;

  ScanReplacement(SparkPlan query, PlanScans.Reach reach) {
    this.query = Buckets.coalesce(query);
    this.reach = reach;
    observesOrder = RowOrder.observer(query).isPresent();
    groupOrder = new GroupOrder(query);
    buckets = new Buckets(this.query);
  }

  SparkPlan result() {
    return visit(query, RowConsumer.EVERYTHING).finish(RowConsumer.EVERYTHING);
  }

  private Planned visit(SparkPlan given, RowConsumer consumer) {
    if (given.children().isEmpty()) {
      return new Planned(given, given, start(given, consumer));
    }
    if (reach == PlanScans.Reach.ALL_PARQUET
        && given instanceof FilterExec filter
        && Conjuncts.seesSkipping(filter)) {
      Decisions.declined(
          ParquetTable.candidate(filter.child()),
          new Declined(
              "a nondeterministic condition would see which pages a later one lets the scan skip"));
      return new Planned(given, given, null);
    }
    SparkPlan operator = SubqueryGuards.restore(given);
    List<SparkPlan> children = new ArrayList<>();
    for (SparkPlan child : Scala.list(operator.children())) {
      RowConsumer below = consumer.below(operator, child);
      Planned input = visit(child, below);
      BatchPipeline pipeline = input.pipeline();
      if (pipeline != null && extend(pipeline, operator, consumer)) {
        return new Planned(operator, null, pipeline);
      }
      children.add(input.finish(below));
    }
    SparkPlan rebuilt = operator.withNewChildren(Scala.seq(children));
    return new Planned(
        operator, rebuilt, rebuilt instanceof BatchExec ? new BatchPipeline(rebuilt) : null);
  }

  private boolean extend(BatchPipeline pipeline, SparkPlan operator, RowConsumer consumer) {
    if (operator instanceof ProjectExec project) {
      return pipeline.project(Scala.list(project.projectList()), consumer);
    } else if (operator instanceof FilterExec filter) {
      return pipeline.filter(Conjuncts.inOrderOfEvaluation(filter), consumer);
    } else if (operator instanceof GenerateExec generate) {
      return Generation.of(generate)
          .filter(
              generation ->
                  pipeline.generate(
                      generation, Scala.list(generate.requiredChildOutput()), consumer))
          .isPresent();
    } else if (operator instanceof BroadcastHashJoinExec join) {
      return BroadcastJoin.of(join).filter(ready -> ready.addTo(pipeline, consumer)).isPresent();
    }
    return operator instanceof BaseAggregateExec aggregate
        && !(observesOrder && groupOrder.isVisibleAbove(aggregate))
        && PartialAggregate.of(aggregate).filter(pipeline::aggregate).isPresent();
  }

  private @Nullable BatchPipeline start(SparkPlan leaf, RowConsumer consumer) {
    if (leaf instanceof BatchScanExec source && source.scan() instanceof NestedScan scan) {
      return new BatchPipeline(
          new ScanDraft(
              scan,
              null,
              scan.relation().occurrences(),
              Scala.list(leaf.output()),
              scan.columns(),
              List.of()),
          Scala.list(leaf.output()));
    }
    if (reach != PlanScans.Reach.ALL_PARQUET || !Catalyst.holdsList(leaf.schema())) {
      return null;
    }
    List<Attribute> output = Scala.list(leaf.output());
    try {
      ForeignScan scan = replace(leaf, consumer.aggregates() && !observesOrder);
      return scan == null
          ? null
          : new BatchPipeline(scan.draft(ParquetTable.candidate(leaf), output), output);
    } catch (Declined why) {
      Decisions.declined(ParquetTable.candidate(leaf), why);
      return null;
    }
  }

  /** Our scan in place of another reader's; null if that one reads no Parquet. */
  private @Nullable ForeignScan replace(SparkPlan leaf, boolean anyOrder) {
    Optional<TableFormat> format = TableFormat.of(leaf);
    if (format.isPresent()) {
      if (leaf instanceof FileSourceScanExec scan) {
        ParquetTable.requireReadable(scan);
      } else if (!Settings.current().rewrites()) {
        throw new Declined(Settings.REWRITE + " is false");
      }
      return format.get().replace(leaf, anyOrder);
    } else if (leaf instanceof BatchScanExec source && ParquetTable.isSecondReader(source.scan())) {
      throw new Declined("spark.sql.sources.useV1SourceList does not list parquet");
    }
    return leaf instanceof FileSourceScanExec scan
            && scan.relation().fileFormat() instanceof ParquetFileFormat
        ? ParquetTable.replace(buckets.settle(scan), anyOrder)
        : null;
  }
}
