package dev.nestedparquet.jmh;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Samples the live heap with full collections while a query runs. The heap in use at other times is
 * mostly garbage, and says more about the collector than about the query.
 */
final class HeapWatch implements AutoCloseable {
  private static final int SAMPLES = 6;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final AtomicLong peak = new AtomicLong();

  /** Starts to sample, at a pace that suits a run of this length. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer cancels it.
  HeapWatch(double runMillis) {
    long pause = Math.max(1000, (long) (runMillis * 1000 / SAMPLES));
    timer.scheduleWithFixedDelay(this::sample, pause, pause, TimeUnit.MICROSECONDS);
  }

  long peakBytes() {
    sample();
    return peak.get();
  }

  private synchronized void sample() {
    System.gc();
    long live = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getType() == MemoryType.HEAP && pool.getCollectionUsage() != null) {
        live += pool.getCollectionUsage().getUsed();
      }
    }
    peak.accumulateAndGet(live, Math::max);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    // Waits for a collection in progress, which would else fall into the next case's time.
    sample();
  }
}
