package dev.nestedparquet.bridge.internal.run;

import static dev.nestedparquet.spark.internal.Scala.list;

import dev.nestedparquet.spark.internal.Classic;
import dev.nestedparquet.spark.internal.Settings;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.internal.SQLConf;

/**
 * Chooses the number of partitions, and whether to broadcast, for a stage or a loop's step. It goes
 * by the size of what the plan reads, which is exact for kept rows.
 */
final class Tuner {
  /** The least and the most bytes that one task should get. */
  private static final double MIN_TASK_BYTES = 1 << 20;

  private static final double MAX_TASK_BYTES = 64 << 20;

  /** A guess at a row's size, and at an array's length. */
  private static final double ROW_BYTES = 32;

  private final Settings user;
  private final SparkSession session;

  Tuner(SparkSession main) {
    user = new Settings(main.sessionState().conf());
    session = Classic.cloneOf(main);
  }

  /** The plan's execution. Run it before the next call, which changes the session's settings. */
  QueryExecution plan(LogicalPlan plan) {
    SQLConf conf = session.sessionState().conf();
    conf.setConf(SQLConf.AUTO_BROADCASTJOIN_THRESHOLD(), user.broadcastBytes());
    QueryExecution execution = Classic.dataFrame(session, plan).queryExecution();
    LogicalPlan optimized = execution.optimizedPlan();
    double read = bytesRead(optimized);
    int cores = session.sparkContext().defaultParallelism();
    int partitions =
        (int)
            Math.max(
                Math.min(cores, 1 + work(optimized) / MIN_TASK_BYTES),
                Math.min(user.shufflePartitions(), read / MAX_TASK_BYTES));
    conf.setConf(SQLConf.SHUFFLE_PARTITIONS(), partitions);
    conf.setConf(SQLConf.ADAPTIVE_EXECUTION_ENABLED(), partitions > 1 && user.adapts());
    if (partitions == 1 && !optimized.exists(Tuner::isProduct)) {
      // Each broadcast is a job, which costs more than sorting so few rows.
      conf.setConf(SQLConf.AUTO_BROADCASTJOIN_THRESHOLD(), -1L);
    }
    return execution;
  }

  /** The tasks for work whose size says little of its cost: at least one for each core. */
  int tasksFor(double bytes) {
    return (int)
        Math.max(
            session.sparkContext().defaultParallelism(),
            Math.min(user.shufflePartitions(), bytes / MAX_TASK_BYTES));
  }

  /** Estimates the bytes of the plan's leaves. */
  static double bytesRead(LogicalPlan plan) {
    return list(plan.collectLeaves()).stream().mapToDouble(Tuner::bytes).sum();
  }

  /** Estimates the bytes that the plan gives, assuming that no equi-join multiplies rows. */
  private static double work(LogicalPlan plan) {
    double[] inputs = list(plan.children()).stream().mapToDouble(Tuner::work).toArray();
    if (inputs.length == 0) {
      return bytes(plan);
    }
    double sum = Arrays.stream(inputs).sum();
    if (isProduct(plan)) {
      return sum + inputs[0] * inputs[1] / ROW_BYTES;
    }
    return plan instanceof Generate ? sum * ROW_BYTES : sum;
  }

  private static boolean isProduct(LogicalPlan plan) {
    return plan instanceof Join join && ExtractEquiJoinKeys.unapply(join).isEmpty();
  }

  private static double bytes(LogicalPlan leaf) {
    return leaf.stats().sizeInBytes().doubleValue();
  }
}
