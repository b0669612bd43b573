package dev.nestedparquet.bridge.internal.run;

import dev.nestedparquet.bridge.internal.task.TaskProgram;
import dev.nestedparquet.spark.internal.Settings;
import java.io.Serializable;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * How large a group may be for one task to run its loop.
 *
 * @param bytes for all that a task holds at once: the feeds, the state and the rows of a step
 */
record TaskLimit(long bytes) implements Serializable {
  /**
   * Spark leaves 40% of the heap to what it does not manage. Arrays have room to grow, and the rows
   * are also held in blocks, so the true size may be three times the counted one.
   */
  private static final int HEAP_SHARE = 8;

  /** The setting, or less where the executors are small. */
  static TaskLimit of(SparkSession spark) {
    SparkContext context = spark.sparkContext();
    long heap = Runtime.getRuntime().maxMemory();
    int cores = context.defaultParallelism();
    if (!context.isLocal()) {
      heap = (long) context.executorMemory() << 20;
      int executors = Math.max(1, context.getExecutorIds().size());
      cores = context.conf().getInt("spark.executor.cores", Math.max(1, cores / executors));
    }
    long setting = new Settings(spark.sessionState().conf()).localLoopBytes();
    return new TaskLimit(
        Math.min(Math.min(setting, TaskProgram.MAX_BYTES), heap / cores / HEAP_SHARE));
  }

  /** The most bytes of blocks in one bucket. With more, the steps would have no room. */
  long feedBytes() {
    return bytes / 2;
  }

  /**
   * The most bytes of blocks that are not divided among tasks: the shared feeds, and all feeds of a
   * loop that is one group.
   */
  long undividedBytes() {
    return bytes / 8;
  }
}
