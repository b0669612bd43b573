package dev.nestedparquet.scan.internal;

/** Some entries of one column, in order: their levels, and their slots in that column. */
public final class Entries {
  private final int[] repetitions;
  private final int[] definitions;
  private final long[] slots;
  private int size;

  Entries(int capacity) {
    repetitions = new int[capacity];
    definitions = new int[capacity];
    slots = new long[capacity];
  }

  public int size() {
    return size;
  }

  public int[] repetitions() {
    return repetitions;
  }

  public int[] definitions() {
    return definitions;
  }

  public long[] slots() {
    return slots;
  }

  void clear() {
    size = 0;
  }

  /** Adds a range of the levels of a window, whose first entry has the slot {@code start}. */
  void add(int[] windowRepetitions, int[] windowDefinitions, long start, int from, int to) {
    int count = to - from;
    System.arraycopy(windowRepetitions, from, repetitions, size, count);
    System.arraycopy(windowDefinitions, from, definitions, size, count);
    long first = start + from;
    for (int i = 0, at = size; i < count; i++) {
      slots[at + i] = first + i;
    }
    size += count;
  }
}
