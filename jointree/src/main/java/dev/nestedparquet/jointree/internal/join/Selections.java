package dev.nestedparquet.jointree.internal.join;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The loops from verdicts, which are 0 or 1, to the indexes of the rows that pass. */
public final class Selections {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The rows that a search for an ancestor's first row passes in one step. */
  private static final int STRIDE = 8;

  private Selections() {}

  /** Puts the rows that pass in {@code kept}, and returns their number. */
  public static int select(byte[] verdicts, int count, int[] kept) {
    int size = 0;
    for (int i = 0; i < count; i++) {
      kept[size] = i;
      size += verdicts[i];
    }
    return size;
  }

  /** How many pass. */
  static int count(byte[] verdicts, int count) {
    int passing = 0;
    int i = 0;
    for (; i <= count - Long.BYTES; i += Long.BYTES) {
      passing += Long.bitCount((long) WORDS.get(verdicts, i));
    }
    for (; i < count; i++) {
      passing += verdicts[i];
    }
    return passing;
  }

  /** Gives each row the verdict of its ancestor. The first verdict is that of the first row's. */
  public static void inherit(byte[] verdicts, long[] ancestors, int count, byte[] out) {
    long first = ancestors[0];
    for (int i = 0; i < count; i++) {
      out[i] = verdicts[(int) (ancestors[i] - first)];
    }
  }

  /**
   * Like {@link #inherit} and then {@link #select}, for when few ancestors pass. It searches for
   * the rows of each that does, and so looks at few of the others.
   */
  public static int selectRuns(byte[] verdicts, long[] ancestors, int count, int[] kept) {
    long first = ancestors[0];
    long last = ancestors[count - 1];
    int size = 0;
    int row = 0;
    for (int index = 0, span = (int) (last - first) + 1; index < span; index++) {
      if (verdicts[index] != 0) {
        long wanted = first + index;
        while (row + STRIDE < count && ancestors[row + STRIDE] < wanted) {
          row += STRIDE;
        }
        for (; row < count && ancestors[row] <= wanted; row++) {
          kept[size] = row;
          size += ancestors[row] == wanted ? 1 : 0;
        }
      }
    }
    return size;
  }
}
