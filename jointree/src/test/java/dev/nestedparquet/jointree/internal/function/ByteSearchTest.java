package dev.nestedparquet.jointree.internal.function;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ByteSearchTest {
  /**
   * Neighbouring values, which a search by words could mistake for each other, and the extremes.
   */
  private static final byte[] ALPHABET = {'a', 'a', 'a', '`', 'b', 0, 1, 127, -128, -1};

  @Test
  void agreesWithStringsInAnyRange() {
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = draw(random, random.nextInt(30));
      byte[] part = draw(random, 1 + random.nextInt(3));
      int from = random.nextInt(bytes.length + 1);
      int end = random.nextInt(from, bytes.length + 1);
      String range = new String(bytes, from, end - from, ISO_8859_1);
      int index = range.indexOf(new String(part, ISO_8859_1));

      assertThat(ByteSearch.find(bytes, from, end, part, 0, part.length))
          .isEqualTo(index < 0 ? -1 : from + index);
      assertThat(ByteSearch.isAscii(bytes, from, end))
          .isEqualTo(range.chars().allMatch(c -> c < 0x80));
    }
  }

  private static byte[] draw(Random random, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = ALPHABET[random.nextInt(ALPHABET.length)];
    }
    return bytes;
  }
}
