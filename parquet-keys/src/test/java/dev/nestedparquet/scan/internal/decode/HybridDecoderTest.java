package dev.nestedparquet.scan.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.bitpacking.Packer;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the decoders against parquet-java's encoders. */
class HybridDecoderTest {
  static IntStream widths() {
    return IntStream.rangeClosed(1, 31);
  }

  private static Slice encode(int[] values, int width) throws IOException {
    try (var encoder =
        new RunLengthBitPackingHybridEncoder(width, 64, 1 << 20, new HeapByteBufferAllocator())) {
      for (int value : values) {
        encoder.writeInt(value);
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      encoder.toBytes().writeAllTo(bytes);
      return Slice.copyOf(bytes.toByteArray());
    }
  }

  @ParameterizedTest
  @MethodSource("widths")
  void everyUnpackerUndoesPacking(int width) {
    int[] values = new Random(width).ints(80).map(value -> value >>> (32 - width)).toArray();
    byte[] packed = new byte[3 + 10 * width + Slice.PADDING];
    for (int group = 0; group < 10; group++) {
      Packer.LITTLE_ENDIAN
          .newBytePacker(width)
          .pack8Values(values, 8 * group, packed, 3 + group * width);
    }
    for (Kernels unpacker :
        Stream.concat(Stream.of(Kernels.scalar()), Kernels.vector().stream()).toList()) {
      int[] out = new int[81];
      unpacker.unpack(packed, 3, width, out, 1, 10);
      assertThat(Arrays.copyOfRange(out, 1, 81))
          .as(unpacker.getClass().getName())
          .isEqualTo(values);
    }
  }

  @Test
  void everyKernelCountsAndChecksLevelsOfAnyLength() {
    Random random = new Random(1);
    for (Kernels kernels :
        Stream.concat(Stream.of(Kernels.scalar()), Kernels.vector().stream()).toList()) {
      for (int count = 0; count < 40; count++) {
        int[] levels = random.ints(count + 8, 0, 4).toArray();
        long[] expected = new long[count];
        long last = 1L << 40;
        for (int i = 0; i < count; i++) {
          last += levels[i] <= 1 ? 1 : 0;
          expected[i] = last;
        }
        long[] slots = new long[count];
        assertThat(kernels.slots(levels, count, 1, 1L << 40, slots)).isEqualTo(last);
        assertThat(slots).isEqualTo(expected);
        assertThat((long) kernels.countSlots(levels, count, 1)).isEqualTo(last - (1L << 40));
        for (int bad = 0; bad <= count; bad++) {
          int[] damaged = levels.clone();
          damaged[bad] = bad % 2 == 0 ? 4 : -1;
          assertThat(kernels.areWithin(damaged, count, 3)).isEqualTo(bad == count);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("widths")
  void readsSkipsAndCountsFromAnywhereInARun(int width) throws IOException {
    Random random = new Random(width);
    int max = (int) ((1L << width) - 1);
    int[] values = new int[20_000];
    for (int at = 0; at < values.length; ) {
      int end = Math.min(values.length, at + (random.nextInt(30) == 0 ? random.nextInt(200) : 1));
      // Gaps are many in the first half, and few in the second.
      boolean highest = random.nextInt(at < values.length / 2 ? 2 : 40) > 0;
      Arrays.fill(values, at, end, highest ? max : random.nextInt() & max);
      at = end;
    }
    HybridDecoder decoder = new HybridDecoder("level");
    decoder.startLevels(encode(values, width), max);
    for (int at = 0; at < values.length; ) {
      int count = Math.min(values.length - at, random.nextInt(300));
      int[] expected = Arrays.copyOfRange(values, at, at + count);
      int[] out = new int[count];
      switch (random.nextInt(4)) {
        case 0 -> decoder.skip(count);
        case 1 ->
            assertThat(decoder.count(max, count, new int[16]))
                .isEqualTo(IntStream.of(expected).filter(value -> value == max).count());
        case 2 -> checkGaps(decoder, expected, max);
        default -> {
          decoder.read(out, count);
          assertThat(out).isEqualTo(expected);
        }
      }
      at += count;
    }
  }

  private static void checkGaps(HybridDecoder decoder, int[] levels, int max) {
    Gaps gaps = new Gaps(levels.length);
    decoder.findBelow(max, levels.length, gaps);
    long[] places = LongStream.rangeClosed(1, levels.length).toArray();
    long[] kept =
        LongStream.of(places).map(place -> levels[(int) place - 1] == max ? place : 0).toArray();

    gaps.close(places, levels.length);
    assertThat(Arrays.copyOf(places, levels.length - gaps.size()))
        .isEqualTo(LongStream.of(kept).filter(place -> place > 0).toArray());
    gaps.spread(places, levels.length);
    assertThat(places).isEqualTo(kept);
    assertThat(gaps.highestLevel())
        .isEqualTo(IntStream.of(levels).filter(level -> level < max).max().orElse(-1));
  }

  @Test
  void refusesLevelsThatAreTooHighOrTooFew() throws IOException {
    int[] run = new int[16];
    Arrays.fill(run, 3);
    for (int[] levels : List.of(run, new int[] {0, 1, 2, 3, 0, 1, 2, 0})) {
      HybridDecoder decoder = new HybridDecoder("level");
      decoder.startLevels(encode(levels, 2), 2);
      assertThatThrownBy(() -> decoder.read(new int[8], 8)).hasMessageContaining("is above 2");
      decoder.startLevels(encode(levels, 2), 2);
      assertThatThrownBy(() -> decoder.findBelow(2, 8, new Gaps(8)))
          .hasMessageContaining("is above 2");
      decoder.startLevels(encode(levels, 2), 3);
      assertThatThrownBy(() -> decoder.skip(17)).hasMessageContaining("ends before its last level");
    }
  }
}
