package dev.nestedparquet.jointree.internal.split;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** A few daemon threads that end with their owner. */
public final class Workers implements AutoCloseable {
  private final ExecutorService threads;

  public Workers(int count) {
    threads =
        Executors.newFixedThreadPool(
            count,
            task -> {
              Thread thread = new Thread(task, "nested-parquet-worker");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Tasks start in the order that they were submitted. */
  public <T> Future<T> submit(Callable<T> task) {
    return threads.submit(task);
  }

  /** Waits for a task; what it threw is thrown here. */
  public static <T> T await(Future<T> task) {
    try {
      return task.get();
    } catch (InterruptedException e) {
      throw interrupted(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  /** The error for an interrupted wait. The thread stays marked as interrupted. */
  public static NestedParquetException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new NestedParquetException(Code.INTERRUPTED, "The read was interrupted.", cause);
  }

  /** Interrupts the tasks, and waits until they have let go of their files and memory. */
  @Override
  public void close() {
    threads.shutdownNow();
    boolean interrupted = false;
    while (!threads.isTerminated()) {
      try {
        threads.awaitTermination(1, TimeUnit.MINUTES);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
