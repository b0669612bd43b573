package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.scan.internal.snappy.SnappyBlocks;
import dev.nestedparquet.scan.internal.snappy.SnappyDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.xerial.snappy.Snappy;

/** Decompressing a page of prices, and going to its last block. */
@OperationsPerInvocation(Micro.VALUES)
public class SnappyBenchmark extends Micro {
  private static final int SIZE = VALUES * Long.BYTES;

  @Param({"double", "decimal"})
  public String type = "";

  private final byte[] out = new byte[SIZE];
  private byte[] stream = {};

  @Setup
  public void compress() throws IOException {
    ByteBuffer page = ByteBuffer.allocate(SIZE).order(ByteOrder.LITTLE_ENDIAN);
    new Random(1)
        .longs(VALUES, 0, 10_000_000)
        .map(cents -> type.equals("double") ? Double.doubleToLongBits(cents / 100.0) : cents)
        .forEach(page::putLong);
    stream = Snappy.compress(page.array());
  }

  @Benchmark
  public int library() throws IOException {
    return Snappy.uncompress(stream, 0, stream.length, out, 0);
  }

  @Benchmark
  public boolean inPairs() {
    return SnappyDecoder.decompress(stream, 0, stream.length, out, 0, SIZE);
  }

  @Benchmark
  public boolean lastBlock() {
    return new SnappyBlocks(stream, 0, stream.length, SIZE)
        .expand(SIZE / SnappyBlocks.BLOCK_BYTES - 1, out, 0);
  }
}
