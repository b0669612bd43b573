package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.scan.internal.decode.HybridDecoder;
import dev.nestedparquet.scan.internal.decode.Kernels;
import dev.nestedparquet.scan.internal.decode.Slice;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** Decoding the repetition levels of lists of about four, and turning them into keys. */
@OperationsPerInvocation(Micro.VALUES)
public class LevelBenchmark extends Micro {
  private static final int MAX_LEVEL = 2;

  private final int[][] batches = new int[VALUES / BATCH][BATCH];
  private final int[] levels = new int[BATCH];
  private final long[] keys = new long[BATCH];
  private final Kernels scalar = Kernels.scalar();
  private final Optional<Kernels> vector = Kernels.vector();
  private byte[] encoded = {};
  private Slice page = Slice.EMPTY;

  @Setup
  public void encode() throws IOException {
    Random random = new Random(1);
    for (int[] batch : batches) {
      Arrays.setAll(batch, i -> random.nextInt(4) > 0 ? MAX_LEVEL : random.nextInt(10) > 0 ? 1 : 0);
    }
    encoded = encode(Arrays.stream(batches).flatMapToInt(Arrays::stream));
    page = Slice.copyOf(encoded);
  }

  /** Levels of two bits, as parquet-java writes them. */
  static byte[] encode(IntStream levels) throws IOException {
    try (var encoder =
        new RunLengthBitPackingHybridEncoder(2, BATCH, VALUES, new HeapByteBufferAllocator())) {
      for (int level : levels.toArray()) {
        encoder.writeInt(level);
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      encoder.toBytes().writeAllTo(bytes);
      return bytes.toByteArray();
    }
  }

  @Benchmark
  public int[] decodeLibrary() throws IOException {
    var decoder = new RunLengthBitPackingHybridDecoder(2, new ByteArrayInputStream(encoded));
    for (int i = 0; i < VALUES; i++) {
      levels[i % BATCH] = decoder.readInt();
    }
    return levels;
  }

  @Benchmark
  public int[] decodeInBulk() {
    HybridDecoder decoder = new HybridDecoder("level");
    decoder.startLevels(page, MAX_LEVEL);
    for (int done = 0; done < VALUES; done += BATCH) {
      decoder.read(levels, BATCH);
    }
    return levels;
  }

  @Benchmark
  public long keysWithBranch() {
    long last = -1;
    for (int[] batch : batches) {
      for (int i = 0; i < BATCH; i++) {
        if (batch[i] <= 1) {
          last++;
        }
        keys[i] = last;
      }
    }
    return last;
  }

  @Benchmark
  public long keysScalar() {
    return keys(scalar);
  }

  @Benchmark
  public long keysVector() {
    return keys(vector.orElseThrow());
  }

  @Benchmark
  public int countAndCheckScalar() {
    return countAndCheck(scalar);
  }

  @Benchmark
  public int countAndCheckVector() {
    return countAndCheck(vector.orElseThrow());
  }

  private long keys(Kernels kernels) {
    long last = -1;
    for (int[] batch : batches) {
      last = kernels.slots(batch, BATCH, 1, last, keys);
    }
    return last;
  }

  private int countAndCheck(Kernels kernels) {
    int slots = 0;
    for (int[] batch : batches) {
      slots += kernels.areWithin(batch, BATCH, MAX_LEVEL) ? kernels.countSlots(batch, BATCH, 1) : 0;
    }
    return slots;
  }
}
