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
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/**
 * Reads splits on several threads, and gives their batches in the order of the splits. A thread
 * waits when it is a few batches ahead, or has used its share of the heap, and no split starts
 * before its turn is near.
 */
final class ParallelReader implements BatchReader {
  /** About the most bytes of a batch, where the heap is large enough for all threads. */
  static final long MAX_BATCH_BYTES = 8 << 20;

  private static final long MIN_BATCH_BYTES = 64 << 10;

  /** All batches that are read ahead may take one part in so many of the heap. */
  private static final int HEAP_PARTS = 8;

  private static final int SPLITS_PER_THREAD = 2;

  private final Iterator<Split> waiting;
  private final BiFunction<Split, Runnable, BatchReader> opener;
  private final int columns;
  private final int threads;
  private final long splitBytes;
  private final Workers workers;
  private final Deque<Running> running = new ArrayDeque<>();
  private final AtomicInteger splitsRead = new AtomicInteger();
  private List<Vector> current = List.of();

  private record Running(Future<?> task, BatchQueue batches) {}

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
    long readAhead = Runtime.getRuntime().maxMemory() / HEAP_PARTS;
    this.splitBytes = Math.max(MIN_BATCH_BYTES, readAhead / SPLITS_PER_THREAD / threads);
    this.workers = new Workers(threads);
  }

  @Override
  public int next() {
    while (true) {
      while (running.size() < SPLITS_PER_THREAD * threads && waiting.hasNext()) {
        Split split = waiting.next();
        BatchQueue batches = new BatchQueue(splitBytes);
        running.add(new Running(workers.submit(() -> read(split, batches)), batches));
      }
      if (running.isEmpty()) {
        return 0;
      }
      BatchQueue.Batch batch;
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

  /** How many splits the threads have read to their end. */
  int splitsRead() {
    return splitsRead.get();
  }

  @Override
  public Vector column(int index) {
    return current.get(index);
  }

  @Override
  public void close() {
    workers.close();
  }

  private boolean read(Split split, BatchQueue batches) throws InterruptedException {
    long batchBytes = Math.max(MIN_BATCH_BYTES, Math.min(MAX_BATCH_BYTES, splitBytes / 2));
    try (BatchReader reader = opener.apply(split, ParallelReader::checkInterrupted)) {
      BatchCollector collector = new BatchCollector(reader, columns, batchBytes);
      for (int rows = collector.next(); rows > 0; rows = collector.next()) {
        batches.put(new BatchQueue.Batch(rows, collector.columns(), collector.bytes()));
      }
      splitsRead.incrementAndGet();
    } finally {
      batches.end();
    }
    return true;
  }

  private static void checkInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new NestedParquetException(Code.INTERRUPTED, "The read was interrupted.");
    }
  }
}
