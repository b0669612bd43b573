package dev.nestedparquet.bridge.internal.task;

import dev.nestedparquet.scan.internal.vector.CopySizes;
import dev.nestedparquet.scan.internal.vector.Vector;

/**
 * Counts the bytes of one run of a loop, and ends the run when they pass a limit. It counts values
 * and never looks at the heap, so a retried task decides the same.
 */
public final class LoopMemory {
  /** The rows do not fit. This is no error: the caller tries fewer groups, or another route. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Exceeded() {
      super(null, null, false, false);
    }
  }

  private final long limit;
  private final Runnable cancellation;

  /** The bytes of the tables, and those of what operators have made since some mark. */
  private long held;

  private long working;
  private long peak;

  /** Takes a check that throws once the task is cancelled. Every operator leads to it. */
  public LoopMemory(long limit, Runnable cancellation) {
    this.limit = limit;
    this.cancellation = cancellation;
  }

  /** The most bytes that were in use at once. */
  public long peak() {
    return peak;
  }

  /** Checks that so many more bytes would fit. */
  void require(long bytes) {
    cancellation.run();
    if (bytes > limit - held - working) {
      throw new Exceeded();
    }
    peak = Math.max(peak, held + working + bytes);
  }

  /** Counts bytes until the next {@link #freeTo} an earlier mark. */
  void charge(long bytes) {
    require(bytes);
    working += bytes;
  }

  /** Charges for a copy of a vector's first values. */
  void charge(Vector values, int count) {
    charge(CopySizes.of(values, 0, count, limit));
  }

  /** Charges for an array of so many row numbers, and makes it. */
  int[] rowNumbers(long count) {
    charge(count > limit ? count : Integer.BYTES * count);
    return new int[Math.toIntExact(count)];
  }

  long mark() {
    return working;
  }

  void freeTo(long mark) {
    working = mark;
  }

  /** Counts more bytes, or fewer, whatever marks are freed. */
  void hold(long bytes) {
    require(bytes);
    held += bytes;
  }
}
