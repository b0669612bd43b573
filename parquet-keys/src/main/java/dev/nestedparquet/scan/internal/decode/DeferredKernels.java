package dev.nestedparquet.scan.internal.decode;

import java.util.function.Supplier;

/**
 * The plain kernels until the JVM has scanned a good deal, and those on the Vector API from then
 * on. Until the optimizing compiler has reached them, the latter box every vector: that costs about
 * half a second, which a short application would never earn back.
 */
final class DeferredKernels implements Kernels {
  /** About what three queries over six million rows pass through the kernels. */
  static final long PLAIN_VALUES = 1 << 27;

  private final Supplier<Kernels> later;

  // Threads may miss each other's writes. That only shifts the change, and all kernels agree.
  private Kernels current = Kernels.scalar();
  private long plainValuesLeft = PLAIN_VALUES;

  DeferredKernels(Supplier<Kernels> later) {
    this.later = later;
  }

  /** Its calls are too short to be counted. */
  @Override
  public void unpack(byte[] bytes, int at, int width, int[] out, int to, int groups) {
    current.unpack(bytes, at, width, out, to, groups);
  }

  @Override
  public boolean areWithin(int[] values, int count, int max) {
    return after(count).areWithin(values, count, max);
  }

  @Override
  public long slots(int[] repetitions, int count, int level, long last, long[] out) {
    return after(count).slots(repetitions, count, level, last, out);
  }

  @Override
  public int countSlots(int[] repetitions, int count, int level) {
    return after(count).countSlots(repetitions, count, level);
  }

  private Kernels after(int values) {
    long left = plainValuesLeft;
    if (left > 0) {
      plainValuesLeft = left - values;
      if (left <= values) {
        current = later.get();
      }
    }
    return current;
  }
}
