package dev.nestedparquet.jointree.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.ScalarType;
import dev.nestedparquet.schema.internal.ListTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the lists against nested loops, wherever the batches of the two inputs end. */
class RunLookupReaderTest {
  @Test
  void eachParentGetsTheChildrenWithItsKey() {
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      int keys = 1 + random.nextInt(30);
      long[] parents = random.longs(random.nextInt(40), 0, keys).sorted().toArray();
      long[] children = random.longs(random.nextInt(60), 0, keys).sorted().toArray();
      List<String> expected = new ArrayList<>();
      for (long key : parents) {
        List<Integer> own =
            IntStream.range(0, children.length).filter(i -> children[i] == key).boxed().toList();
        expected.add(expected.size() + " " + (own.isEmpty() ? null : own));
      }

      assertThat(lookUp(new Numbered(parents, random), new Numbered(children, random)))
          .as("seed %d", seed)
          .isEqualTo(expected);
    }
  }

  private static List<String> lookUp(BatchReader parents, BatchReader children) {
    List<String> rows = new ArrayList<>();
    try (BatchReader reader =
        new RunLookupReader(
            parents, children, List.of(ListTypes.listOf(ScalarType.STRING), ScalarType.STRING))) {
      for (int count = reader.next(); count > 0; count = reader.next()) {
        Vector lists = reader.column(0);
        for (int row = 0; row < count; row++) {
          long list = lists.values()[row];
          List<String> own =
              IntStream.range(Vector.start(list), Vector.end(list))
                  .mapToObj(i -> text(lists.elements(), i))
                  .toList();
          rows.add(text(reader.column(1), row) + " " + (lists.nulls()[row] ? null : own));
        }
      }
    }
    return rows;
  }

  private static String text(Vector texts, int row) {
    return new String(texts.copyOfBytes(row), UTF_8);
  }

  /** Keys, and each row's number as a text, in batches of random sizes that reuse their vectors. */
  private static final class Numbered implements BatchReader {
    private static final int MAX_BATCH = 12;

    private final long[] keys;
    private final Random random;
    private final List<Vector> columns =
        List.of(new Vector(ScalarType.BIGINT, MAX_BATCH), new Vector(ScalarType.STRING, MAX_BATCH));
    private int next;

    Numbered(long[] keys, Random random) {
      this.keys = keys;
      this.random = random;
    }

    @Override
    public int next() {
      columns.forEach(Vector::reset);
      int count = Math.min(1 + random.nextInt(MAX_BATCH), keys.length - next);
      for (int row = 0; row < count; row++, next++) {
        byte[] text = String.valueOf(next).getBytes(UTF_8);
        columns.get(0).values()[row] = keys[next];
        columns.get(1).values()[row] = columns.get(1).store(text, 0, text.length);
      }
      return count;
    }

    @Override
    public Vector column(int index) {
      return columns.get(index);
    }

    @Override
    public void close() {}
  }
}
