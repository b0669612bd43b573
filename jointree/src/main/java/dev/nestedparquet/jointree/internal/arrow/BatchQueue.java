package dev.nestedparquet.jointree.internal.arrow;

import dev.nestedparquet.scan.internal.vector.Vector;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;

/** The batches that one thread has read ahead of another, bounded in number and in bytes. */
final class BatchQueue {
  private static final int MAX_BATCHES = 16;
  private static final Batch END = new Batch(0, List.of(), 0);

  private final long maxBytes;
  private final BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(MAX_BATCHES + 1);

  /** A permit stands for one batch, and for its share of the bytes. A large one takes several. */
  private final Semaphore room = new Semaphore(MAX_BATCHES);

  record Batch(int rows, List<Vector> columns, long bytes) {}

  BatchQueue(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Waits for room. A batch beyond the bound waits until the queue is empty. */
  void put(Batch batch) throws InterruptedException {
    room.acquire(permits(batch));
    batches.add(batch);
  }

  /** Adds the batch of no rows, which is the last. There is always room for it. */
  void end() {
    batches.add(END);
  }

  Batch take() throws InterruptedException {
    Batch batch = batches.take();
    room.release(permits(batch));
    return batch;
  }

  private int permits(Batch batch) {
    return (int) Math.min(MAX_BATCHES, 1 + batch.bytes() * MAX_BATCHES / maxBytes);
  }
}
