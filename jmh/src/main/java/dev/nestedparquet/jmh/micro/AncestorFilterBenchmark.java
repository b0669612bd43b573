package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.jointree.internal.join.Selections;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Finding the rows whose parent passed a filter, where a parent has about four of them. */
@OperationsPerInvocation(Micro.VALUES)
public class AncestorFilterBenchmark extends Micro {
  @Param({"4", "20"})
  public int percentPassing;

  private final long[][] parents = new long[VALUES / BATCH][BATCH];
  private final byte[][] verdicts = new byte[VALUES / BATCH][BATCH];
  private final byte[] rowVerdicts = new byte[BATCH];
  private final int[] kept = new int[BATCH];

  @Setup
  public void fill() {
    Random random = new Random(1);
    for (int batch = 0; batch < parents.length; batch++) {
      for (int row = 1; row < BATCH; row++) {
        parents[batch][row] = parents[batch][row - 1] + (random.nextInt(4) == 0 ? 1 : 0);
        verdicts[batch][row] = (byte) (random.nextInt(100) < percentPassing ? 1 : 0);
      }
    }
  }

  @Benchmark
  public int rowByRow() {
    int rows = 0;
    for (int batch = 0; batch < parents.length; batch++) {
      Selections.inherit(verdicts[batch], parents[batch], BATCH, rowVerdicts);
      rows += Selections.select(rowVerdicts, BATCH, kept);
    }
    return rows;
  }

  @Benchmark
  public int bySearching() {
    int rows = 0;
    for (int batch = 0; batch < parents.length; batch++) {
      rows += Selections.selectRuns(verdicts[batch], parents[batch], BATCH, kept);
    }
    return rows;
  }
}
