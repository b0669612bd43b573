package dev.nestedparquet.cli;

import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Counts jobs and tasks for the {@link Progress}. Spark's own progress bar shows only long stages,
 * so it would stay blank through a loop of many short ones.
 */
final class SparkStatus extends SparkListener {
  private int jobs;
  private int tasks;
  private int tasksDone;

  @Override
  public synchronized void onJobStart(SparkListenerJobStart event) {
    jobs++;
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    tasks += event.stageInfo().numTasks();
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    tasksDone++;
  }

  synchronized String text() {
    return jobs == 0
        ? "planning"
        : "job " + jobs + ", " + tasksDone + " of " + tasks + " tasks so far";
  }
}
