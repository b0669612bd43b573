package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.scan.internal.decode.Gaps;
import dev.nestedparquet.scan.internal.decode.HybridDecoder;
import dev.nestedparquet.scan.internal.decode.Slice;
import java.io.IOException;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** From definition levels to values that stand at their slots, with a zero for each null. */
@OperationsPerInvocation(Micro.VALUES)
public class NullsBenchmark extends Micro {
  private static final int MAX_LEVEL = 3;

  @Param({"2", "15", "50"})
  public int percentNull;

  private final HybridDecoder decoder = new HybridDecoder("level");
  private final Gaps gaps = new Gaps(BATCH);
  private final int[] levels = new int[BATCH];
  private final long[] values = new long[BATCH];
  private Slice page = Slice.EMPTY;

  @Setup
  public void encode() throws IOException {
    page =
        Slice.copyOf(
            LevelBenchmark.encode(
                new Random(1).ints(VALUES, 0, 100).map(n -> n < percentNull ? 2 : MAX_LEVEL)));
  }

  @Benchmark
  public long[] byGaps() {
    decoder.startLevels(page, MAX_LEVEL);
    for (int done = 0; done < VALUES; done += BATCH) {
      decoder.findBelow(MAX_LEVEL, BATCH, gaps);
      gaps.spread(values, BATCH);
    }
    return values;
  }

  @Benchmark
  public long[] withBranch() {
    decoder.startLevels(page, MAX_LEVEL);
    for (int done = 0; done < VALUES; done += BATCH) {
      decoder.read(levels, BATCH);
      for (int slot = 0, next = 0; slot < BATCH; slot++) {
        values[slot] = levels[slot] == MAX_LEVEL ? values[next++] : 0;
      }
    }
    return values;
  }
}
