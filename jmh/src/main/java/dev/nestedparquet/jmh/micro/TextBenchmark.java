package dev.nestedparquet.jmh.micro;

import dev.nestedparquet.jointree.internal.function.ByteSearch;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** Tests on texts of up to 100 letters, a byte at a time and a word at a time. */
@OperationsPerInvocation(Micro.VALUES)
public class TextBenchmark extends Micro {
  private static final byte[] PART = {'#'};

  private final int[] starts = new int[VALUES + 1];
  private final byte[] bytes;

  public TextBenchmark() {
    Random random = new Random(1);
    for (int i = 0; i < VALUES; i++) {
      starts[i + 1] = starts[i] + random.nextInt(100);
    }
    bytes = new byte[starts[VALUES]];
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] = random.nextInt(200) == 0 ? PART[0] : (byte) random.nextInt('a', 'z');
    }
  }

  @Benchmark
  public int isAsciiByBytes() {
    int ascii = 0;
    for (int i = 0; i < VALUES; i++) {
      int signs = 0;
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        signs |= bytes[at];
      }
      ascii += signs >= 0 ? 1 : 0;
    }
    return ascii;
  }

  @Benchmark
  public int isAsciiByWords() {
    int ascii = 0;
    for (int i = 0; i < VALUES; i++) {
      ascii += ByteSearch.isAscii(bytes, starts[i], starts[i + 1]) ? 1 : 0;
    }
    return ascii;
  }

  @Benchmark
  public int findByBytes() {
    int places = 0;
    for (int i = 0; i < VALUES; i++) {
      int at = starts[i];
      while (at < starts[i + 1] && bytes[at] != PART[0]) {
        at++;
      }
      places += at;
    }
    return places;
  }

  @Benchmark
  public int findByWords() {
    int places = 0;
    for (int i = 0; i < VALUES; i++) {
      places += ByteSearch.find(bytes, starts[i], starts[i + 1], PART, 0, PART.length);
    }
    return places;
  }
}
