package dev.nestedparquet.bridge.internal.run;

import static dev.nestedparquet.spark.internal.Scala.list;

import dev.nestedparquet.bridge.internal.catalyst.Sessions;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.NodeKey;
import dev.nestedparquet.nrc.internal.flat.Column;
import dev.nestedparquet.spark.internal.CatalystApi;
import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkRelease;
import dev.nestedparquet.spark.internal.exec.BatchJoinExec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeMap$;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.catalyst.plans.physical.SinglePartition$;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.ExchangeQueryStageExec;
import org.apache.spark.sql.execution.exchange.BroadcastExchangeExec;
import org.apache.spark.storage.StorageLevel;
import scala.Option;
import scala.math.BigInt;

/**
 * The computed rows of a plan. Their number and size are exact, and guide the plans that read them.
 */
final class Kept {
  /** What happens when an executor that holds some of the rows is lost. */
  enum Recovery {
    /** Spark computes them again from their plan. */
    LINEAGE,
    /** They are read from the checkpoint folder; without one, their readers fail. */
    CHECKPOINT,
    /** As {@code CHECKPOINT}, but without a folder a second executor has a copy. */
    REPLICA
  }

  /** Rows this few are read as one partition, which no operator needs to shuffle. */
  private static final long TINY_BYTES = 1 << 16;

  private static final long PARTITION_BYTES = 32 << 20;

  private final Sessions sessions;
  private final List<Column> columns;
  private final List<Attribute> attributes;

  /** The columns, by index, that hold a node's key and rise within each partition. */
  private final Map<Integer, NodeKey> rising = new HashMap<>();

  private final JavaRDD<Block> blocks;
  private final long rows;
  private final long bytes;

  /** Computes a plan that has these columns. */
  static Kept of(
      Sessions sessions, QueryExecution execution, List<Column> columns, Recovery recovery) {
    List<Attribute> optimized = list(execution.optimizedPlan().output());
    Map<ExprId, NodeKey> keys = sessions.localities().of(execution.optimizedPlan());
    Kept kept =
        Classic.withSettings(
            execution.sparkSession(),
            () ->
                new Kept(
                    sessions,
                    Block.pack(execution.toRdd().toJavaRDD(), execution.analyzed().schema()),
                    list(execution.analyzed().output()),
                    columns,
                    recovery));
    for (int i = 0; i < optimized.size(); i++) {
      NodeKey key = keys.get(optimized.get(i).exprId());
      if (key != null) {
        kept.rising.put(i, key);
      }
    }
    if (recovery != Recovery.LINEAGE) {
      destroyBroadcasts(execution.executedPlan());
    }
    return kept;
  }

  /** Computes blocks, whose rows have one of the attributes for each column. */
  Kept(
      Sessions sessions,
      JavaRDD<Block> blocks,
      List<Attribute> attributes,
      List<Column> columns,
      Recovery recovery) {
    this.sessions = sessions;
    this.blocks = blocks;
    this.attributes = attributes;
    this.columns = columns;
    persist(recovery);
    try {
      long[] totals =
          blocks
              .map(block -> new long[] {block.rows(), block.size()})
              .fold(new long[2], (a, b) -> new long[] {a[0] + b[0], a[1] + b[1]});
      rows = totals[0];
      bytes = totals[1];
    } catch (Exception e) {
      release();
      throw e;
    }
  }

  /**
   * Frees the plan's broadcasts. Checkpointed rows are never computed again, so nothing reads
   * these, but Spark would keep them until the driver's next garbage collection.
   */
  private static void destroyBroadcasts(SparkPlan plan) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      destroyBroadcasts(adaptive.executedPlan());
    } else if (plan instanceof ExchangeQueryStageExec stage) {
      destroyBroadcasts(stage.plan());
    } else if (plan instanceof BatchJoinExec join) {
      join.release();
    } else if (plan instanceof BroadcastExchangeExec exchange) {
      var made = exchange.completionFuture().value();
      if (made.isDefined() && made.get().isSuccess()) {
        made.get().get().destroy();
      }
    }
    list(plan.children()).forEach(Kept::destroyBroadcasts);
  }

  private void persist(Recovery recovery) {
    boolean reliable = blocks.context().getCheckpointDir().isDefined();
    boolean replicated = recovery == Recovery.REPLICA && !reliable && !blocks.context().isLocal();
    blocks.persist(replicated ? StorageLevel.MEMORY_AND_DISK_2() : StorageLevel.MEMORY_AND_DISK());
    if (recovery != Recovery.LINEAGE && reliable) {
      blocks.checkpoint();
    } else if (recovery != Recovery.LINEAGE) {
      blocks.rdd().localCheckpoint();
    }
  }

  long rows() {
    return rows;
  }

  long bytes() {
    return bytes;
  }

  /** A leaf that reads the rows, with attributes of its own. */
  Translated read() {
    List<Attribute> output = attributes.stream().map(Attribute::newInstance).toList();
    if (rows == 0) {
      // Spark then drops the joins and unions that cannot give a row.
      return Translated.of(CatalystApi.local(output, List.of()), columns);
    }
    rising.forEach((index, key) -> sessions.localities().add(output.get(index), key));
    int width = output.size();
    // Unions and products add partitions in each step of a loop, so merge them down to what the
    // size is worth. Rows in the order of a node's key keep theirs, which local operators rely on.
    long worth =
        bytes < TINY_BYTES
            ? 1
            : Math.max(blocks.context().defaultParallelism(), bytes / PARTITION_BYTES);
    JavaRDD<Block> source =
        rising.isEmpty() && worth < blocks.getNumPartitions()
            ? blocks.coalesce((int) worth)
            : blocks;
    int partitions = source.getNumPartitions();
    RDD<InternalRow> unpacked =
        source.flatMap(block -> Scala.javaIterator(block.unpack(width))).rdd();

    Statistics statistics =
        new Statistics(
            BigInt.apply(Math.max(1, bytes)),
            Option.apply(BigInt.apply(rows)),
            AttributeMap$.MODULE$.empty(),
            false);
    LogicalPlan leaf =
        SparkRelease.leaf(
            sessions.main(),
            output,
            unpacked,
            partitions == 1 ? SinglePartition$.MODULE$ : new UnknownPartitioning(partitions),
            statistics);
    return Translated.of(leaf, columns);
  }

  /** Frees the rows, and deletes their checkpoint. */
  void release() {
    if (blocks.context().isStopped()) {
      return;
    }
    // RDD.unpersist warns about each local checkpoint, though nothing will read this one again.
    blocks.context().unpersistRDD(blocks.id(), false);
    if (blocks.getCheckpointFile().isPresent()) {
      Path folder = new Path(blocks.getCheckpointFile().get());
      try {
        folder.getFileSystem(blocks.context().hadoopConfiguration()).delete(folder, true);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot delete the checkpoint " + folder, e);
      }
    }
  }
}
