package dev.nestedparquet.scan.internal.snappy;

import static dev.nestedparquet.scan.internal.snappy.SnappyBlocks.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.xerial.snappy.Snappy;

/** Holds our reading of Snappy against the library. */
class SnappyStreamsTest {
  /** The bytes around an output, which must stay as they are. */
  private static final int GUARD = 100;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 40));
  }

  /** Stretches of prices, of small numbers, of noise, and of patterns with any period. */
  private static byte[] content(Random random, int size) {
    ByteBuffer bytes = ByteBuffer.allocate(size + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    int longest = 1 << (4 + random.nextInt(15));
    while (bytes.position() < size) {
      int end = Math.min(size, bytes.position() + 1 + random.nextInt(longest));
      int kind = random.nextInt(4);
      int period = 1 + random.nextInt(20);
      while (bytes.position() < end) {
        if (kind == 0) {
          bytes.putDouble(random.nextInt(10_000_000) / 100.0);
        } else if (kind == 1) {
          bytes.putLong(random.nextInt(1 << period));
        } else if (kind == 2 || bytes.position() < period) {
          bytes.put((byte) random.nextInt());
        } else {
          bytes.put(bytes.get(bytes.position() - period));
        }
      }
    }
    return Arrays.copyOf(bytes.array(), size);
  }

  private static byte[] guarded(byte[] bytes) {
    byte[] wider = new byte[bytes.length + 2 * GUARD];
    System.arraycopy(bytes, 0, wider, GUARD, bytes.length);
    return wider;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void expandsWhatTheLibraryCompressed(int seed) throws IOException {
    Random random = new Random(seed);
    byte[] content = content(random, random.nextInt(1 << (seed % 20)));
    byte[] stream = Snappy.compress(content);
    byte[] out = guarded(new byte[content.length]);

    assertThat(
            SnappyDecoder.decompress(
                guarded(stream), GUARD, stream.length, out, GUARD, content.length))
        .isTrue();
    assertThat(out).isEqualTo(guarded(content));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void expandsBlocksInAnyOrder(int seed) throws IOException {
    Random random = new Random(seed);
    int size = seed % 4 == 0 ? 8 * BLOCK_BYTES : 1 + random.nextInt(12 * BLOCK_BYTES);
    byte[] content = content(random, size);
    byte[] stream = Snappy.compress(content);
    SnappyBlocks blocks = new SnappyBlocks(guarded(stream), GUARD, stream.length, size);
    List<Integer> order =
        new ArrayList<>(IntStream.rangeClosed(0, (size - 1) / BLOCK_BYTES).boxed().toList());
    Collections.shuffle(order, random);
    byte[] out = guarded(new byte[size]);

    for (int block : order) {
      assertThat(blocks.expand(block, out, GUARD + block * BLOCK_BYTES)).isTrue();
    }
    assertThat(out).isEqualTo(guarded(content));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void takesADamagedStreamOnlyIfTheLibraryDoes(int seed) throws IOException {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(seed % 4 == 0 ? 3 * BLOCK_BYTES : 500);
    byte[] sound = Snappy.compress(content(random, size));
    for (int trial = 0; trial < 50; trial++) {
      byte[] stream = Arrays.copyOf(sound, sound.length - (trial % 5 == 0 ? 1 : 0));
      stream[random.nextInt(stream.length)] = (byte) random.nextInt();
      boolean valid =
          Snappy.isValidCompressedBuffer(stream) && Snappy.uncompressedLength(stream) == size;
      byte[] out = new byte[size];

      assertThat(SnappyDecoder.decompress(stream, 0, stream.length, out, 0, size)).isEqualTo(valid);
      if (valid) {
        assertThat(out).isEqualTo(Snappy.uncompress(stream));
      }
      int last = (size - 1) / BLOCK_BYTES;
      byte[] again = out.clone();
      if (new SnappyBlocks(stream, 0, stream.length, size).expand(last, again, last * BLOCK_BYTES)
          && valid) {
        assertThat(again).isEqualTo(out);
      }
    }
  }

  @Test
  void expandsTheElementsThatTheLibraryNeverWrites() throws IOException {
    // A literal whose length takes four bytes, and a copy whose offset does.
    byte[] stream = {8, (byte) (63 << 2), 2, 0, 0, 0, 'a', 'b', 'c', 4 << 2 | 3, 2, 0, 0, 0};
    byte[] out = new byte[8];

    assertThat(SnappyDecoder.decompress(stream, 0, stream.length, out, 0, 8)).isTrue();
    assertThat(out).isEqualTo(Snappy.uncompress(stream));
    assertThat(SnappySkipper.skip(stream, 1, stream.length, 8)).isEqualTo(stream.length);
  }
}
