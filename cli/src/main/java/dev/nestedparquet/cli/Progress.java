package dev.nestedparquet.cli;

import java.io.PrintWriter;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * One line on a terminal that shows how a long run is going, and is wiped at its end. Spark's own
 * progress bar shows only long stages, so it would stay blank through a loop of many short ones.
 */
final class Progress extends SparkListener implements AutoCloseable {
  /** Set by bin/npq if standard error is a terminal, which Java cannot tell. */
  private static final String ON_TERMINAL = "npq.stderr.terminal";

  /** Likewise for standard output. */
  private static final String RESULTS_ON_TERMINAL = "npq.stdout.terminal";

  private static final long QUIET_MILLIS = 2000;
  private static final long REFRESH_MILLIS = 250;
  private static final String WIPE_LINE = "\r\033[K";

  private final PrintWriter terminal;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final long start = System.nanoTime();
  private int jobs;
  private int tasks;
  private int tasksDone;
  private boolean drawn;

  Progress(PrintWriter terminal) {
    this.terminal = terminal;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  static Progress start(SparkContext spark, PrintWriter err) {
    Progress progress = new Progress(err);
    if (Boolean.getBoolean(ON_TERMINAL)) {
      spark.addSparkListener(progress);
      progress.timer.scheduleWithFixedDelay(
          progress::draw, QUIET_MILLIS, REFRESH_MILLIS, TimeUnit.MILLISECONDS);
    }
    return progress;
  }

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

  synchronized void draw() {
    if (!timer.isShutdown()) {
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
      terminal.printf(
          "%s%d s: job %d, %d of %d tasks so far", WIPE_LINE, seconds, jobs, tasksDone, tasks);
      terminal.flush();
      drawn = true;
    }
  }

  /** Ends the display if results are about to appear on the same terminal. */
  void yieldToResults() {
    if (Boolean.getBoolean(RESULTS_ON_TERMINAL)) {
      close();
    }
  }

  @Override
  public synchronized void close() {
    timer.shutdownNow();
    if (drawn) {
      terminal.print(WIPE_LINE);
      terminal.flush();
      drawn = false;
    }
  }
}
