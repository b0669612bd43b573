package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.Workers;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.function.BiFunction;

/**
 * Reads splits on several threads, and gives their batches in the order of the splits. A thread
 * waits when it is a few batches ahead, and no split starts before its turn is near.
 */
final class ParallelReader implements BatchReader {
  private static final int BATCHES_AHEAD = 16;

  private final Iterator<Split> waiting;
  private final BiFunction<Split, Runnable, BatchReader> opener;
  private final int columns;
  private final int threads;
  private final Workers workers;
  private final Deque<Running> running = new ArrayDeque<>();
  private List<Vector> current = List.of();

  /** A copy of a batch; the one with no rows ends its split. */
  private record Batch(int rows, List<Vector> columns) {}

  private record Running(Future<?> task, BlockingQueue<Batch> batches) {}

  /** The opener gets a split, and a check that throws once this reader is closed. */
  ParallelReader(
      List<Split> splits,
      BiFunction<Split, Runnable, BatchReader> opener,
      int columns,
      int threads) {
    this.waiting = splits.iterator();
    this.opener = opener;
    this.columns = columns;
    this.threads = threads;
    this.workers = new Workers(threads);
  }

  @Override
  public int next() {
    while (true) {
      while (running.size() < 2 * threads && waiting.hasNext()) {
        Split split = waiting.next();
        BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(BATCHES_AHEAD);
        running.add(new Running(workers.submit(() -> read(split, batches)), batches));
      }
      if (running.isEmpty()) {
        return 0;
      }
      Batch batch;
      try {
        batch = running.getFirst().batches().take();
      } catch (InterruptedException e) {
        throw Workers.interrupted(e);
      }
      if (batch.rows() > 0) {
        current = batch.columns();
        return batch.rows();
      }
      Workers.await(running.removeFirst().task());
    }
  }

  @Override
  public Vector column(int index) {
    return current.get(index);
  }

  @Override
  public void close() {
    workers.close();
  }

  private boolean read(Split split, BlockingQueue<Batch> batches) throws InterruptedException {
    try (BatchReader reader = opener.apply(split, ParallelReader::checkInterrupted)) {
      BatchCollector collector = new BatchCollector(reader, columns);
      for (int rows = collector.collect(); rows > 0; rows = collector.collect()) {
        batches.put(new Batch(rows, collector.columns()));
      }
    } catch (InterruptedException closed) {
      // Nobody takes batches any more, so the end must not wait for room.
      Thread.currentThread().interrupt();
    } finally {
      batches.put(new Batch(0, List.of()));
    }
    return true;
  }

  private static void checkInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new NestedParquetException(Code.INTERRUPTED, "The read was interrupted.");
    }
  }
}
