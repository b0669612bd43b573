package dev.nestedparquet.scan.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.scan.internal.decode.ValueDecoder;
import dev.nestedparquet.scan.internal.file.CorruptDataException;
import dev.nestedparquet.scan.internal.snappy.SnappyBlocks;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.Leaf;
import dev.nestedparquet.schema.internal.Storage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xerial.snappy.Snappy;

class GiantPageTest {
  private static final Leaf LEAF =
      new Leaf(
          0,
          FieldPath.of("x"),
          Type.INT64,
          0,
          ScalarType.BIGINT,
          Storage.DIRECT,
          1,
          1,
          null,
          List.of());
  private static final int REPETITION_BYTES = 150_001;
  private static final int LEVEL_BYTES = REPETITION_BYTES + 2 * Integer.BYTES + 6;
  private static final int WINDOW = 4096;

  private final long[] values = new Random(1).longs(300_000, 0, 1 << 20).toArray();
  private final ByteBuffer content =
      ByteBuffer.allocate(LEVEL_BYTES + values.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final AtomicInteger wholeExpansions = new AtomicInteger();

  GiantPageTest() {
    content.putInt(0, REPETITION_BYTES).putInt(Integer.BYTES + REPETITION_BYTES, 6);
    content.position(LEVEL_BYTES).asLongBuffer().put(values);
  }

  /** The page as a compressor would leave it that cuts its input into such pieces. */
  private GiantPage page(int piece) throws IOException {
    byte[] bytes = content.array();
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    BytesUtils.writeUnsignedVarInt(bytes.length, stream);
    for (int from = 0; from < bytes.length; from += piece) {
      byte[] part =
          Snappy.compress(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + piece)));
      ByteBuffer elements = ByteBuffer.wrap(part);
      while (elements.get() < 0) {
        // Passes the size that the piece leads with.
      }
      stream.write(part, elements.position(), elements.remaining());
    }
    SnappyBlocks blocks = new SnappyBlocks(stream.toByteArray(), 0, stream.size(), bytes.length);
    return new GiantPage(
        LEAF,
        bytes.length,
        blocks,
        () -> {
          wholeExpansions.incrementAndGet();
          return bytes;
        });
  }

  @ParameterizedTest
  @CsvSource({"65536, 0", "32768, 0", "50000, 1"})
  void givesItsValuesWhereverReadersStart(int piece, int expansions) throws IOException {
    GiantPage page = page(piece);
    assertThat(Arrays.copyOf(page.levels(), page.levelBytes()))
        .isEqualTo(Arrays.copyOf(content.array(), LEVEL_BYTES));
    Random random = new Random(piece);
    Vector out = new Vector(ScalarType.BIGINT, WINDOW);
    for (int longestSkip : new int[] {100_000, 1, 20_000}) {
      ValueDecoder decoder = page.values();
      for (int at = 0; at < values.length; ) {
        int skipped = Math.min(values.length - at, random.nextInt(longestSkip));
        int count = Math.min(values.length - at - skipped, random.nextInt(WINDOW));
        decoder.skip(skipped);
        decoder.read(out, count);
        at += skipped + count;
        assertThat(Arrays.copyOf(out.values(), count))
            .isEqualTo(Arrays.copyOfRange(values, at - count, at));
      }
      assertThatThrownBy(() -> decoder.read(out, 1)).isInstanceOf(CorruptDataException.class);
    }
    assertThat(wholeExpansions).hasValue(expansions);
  }

  @Test
  void refusesLevelsThatAreLongerThanThePage() {
    content.putInt(0, content.capacity());

    assertThatThrownBy(() -> page(SnappyBlocks.BLOCK_BYTES))
        .isInstanceOf(CorruptDataException.class);
  }
}
