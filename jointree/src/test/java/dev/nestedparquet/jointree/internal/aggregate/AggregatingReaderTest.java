package dev.nestedparquet.jointree.internal.aggregate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.plan.AggregateCall;
import dev.nestedparquet.jointree.internal.plan.AggregateCall.Kind;
import dev.nestedparquet.jointree.internal.plan.Aggregation;
import dev.nestedparquet.jointree.internal.plan.Constant;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.ScalarType;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the groups against a map, with and without memory, and where grouping does not pay. */
class AggregatingReaderTest {
  private static final int BATCH = 1000;
  private static final List<FieldType> KEYS = List.of(ScalarType.BIGINT, ScalarType.STRING);
  private static final List<AggregateCall> CALLS =
      Stream.of(Kind.SUM, Kind.LIST, Kind.SET)
          .map(kind -> AggregateCall.of(kind, Constant.ofNull(ScalarType.BIGINT)).orElseThrow())
          .toList();

  @TempDir Path folder;

  private int spillFiles;

  private record Group(long sum, List<Long> list, Set<Long> set) {
    Group then(Group later) {
      return new Group(
          sum + later.sum,
          Stream.concat(list.stream(), later.list.stream()).toList(),
          Stream.concat(set.stream(), later.set.stream()).collect(Collectors.toSet()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "COMPLETE, 20000, false",
    "COMPLETE, 20000, true",
    "COMPLETE, 90, true",
    "PARTIAL, 20000, false",
    "PARTIAL, 20000, true",
    "PARTIAL, 100000000, true"
  })
  void everyRowCountsOnceAndInOrder(Aggregation.Mode mode, int keys, boolean hasMemory) {
    Random random = new Random(keys);
    long[] rows = random.longs(keys < 100 ? 5_000 : 100_000, 0, keys).toArray();

    int parts = check(rows, mode, hasMemory);

    if (mode == Aggregation.Mode.COMPLETE) {
      assertThat(spillFiles > 0).isEqualTo(!hasMemory);
    } else if (!hasMemory || keys > rows.length) {
      assertThat(parts).isGreaterThan((int) Arrays.stream(rows).distinct().count());
    }
  }

  /** The first key rises in runs of about that many rows, until a row that may be anywhere. */
  @ParameterizedTest
  @CsvSource({"1, true", "4, true", "4, false", "50, true", "2500, true"})
  void keysMayRiseForAWhile(int run, boolean hasMemory) {
    Random random = new Random(run);
    for (int end : new int[] {1, BATCH, 7 * BATCH + 1, 20 * BATCH}) {
      long[] rows = new long[20 * BATCH];
      for (int i = 0, first = 0; i < rows.length; i++) {
        first += random.nextInt(run) == 0 ? 1 : 0;
        rows[i] = 3L * (i < end ? first : random.nextInt(first + 9)) + random.nextInt(3);
      }
      check(rows, Aggregation.Mode.COMPLETE, hasMemory);
    }
  }

  /** Returns how many rows the aggregation gave. */
  private int check(long[] rows, Aggregation.Mode mode, boolean hasMemory) {
    Map<String, Group> expected = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      expected.merge(
          name(rows[i] / 3, text(rows[i])),
          new Group(value(i), List.of(value(i)), Set.of(value(i))),
          Group::then);
    }

    Map<String, Group> actual = new HashMap<>();
    int parts = 0;
    try (BatchReader groups =
        new AggregatingReader(
            new Rows(rows), new Aggregation(KEYS, CALLS, false, mode), BATCH, budget(hasMemory))) {
      for (int count = groups.next(); count > 0; count = groups.next()) {
        for (int row = 0; row < count; row++, parts++) {
          List<Long> distinct = list(groups.column(4), row);
          assertThat(new HashSet<>(distinct)).hasSize(distinct.size());
          actual.merge(
              name(
                  groups.column(0).values()[row],
                  new String(groups.column(1).copyOfBytes(row), UTF_8)),
              new Group(
                  groups.column(2).values()[row],
                  list(groups.column(3), row),
                  Set.copyOf(distinct)),
              Group::then);
        }
      }
    }

    assertThat(actual.equals(expected)).isTrue();
    if (mode == Aggregation.Mode.COMPLETE) {
      assertThat(parts).isEqualTo(expected.size());
    }
    assertThat(folder).isEmptyDirectory();
    return parts;
  }

  private MemoryBudget budget(boolean hasMemory) {
    return new MemoryBudget() {
      @Override
      public boolean allows(long bytes) {
        return hasMemory;
      }

      @Override
      public Path newSpillFile() {
        return folder.resolve("spill" + spillFiles++);
      }
    };
  }

  private static String name(long number, String text) {
    return number + " " + text;
  }

  private static String text(long key) {
    return "key" + key % 3;
  }

  private static long value(int row) {
    return row % 11;
  }

  private static List<Long> list(Vector lists, int row) {
    long list = lists.values()[row];
    return Arrays.stream(lists.elements().values(), Vector.start(list), Vector.end(list))
        .boxed()
        .toList();
  }

  /** Two keys that together stand for a number, and then one value for each call. */
  private static final class Rows implements BatchReader {
    private final long[] keys;
    private final List<Vector> columns =
        Stream.of(ScalarType.BIGINT, ScalarType.STRING, ScalarType.BIGINT)
            .map(type -> new Vector(type, BATCH))
            .toList();
    private int next;

    Rows(long[] keys) {
      this.keys = keys;
    }

    @Override
    public int next() {
      columns.forEach(Vector::reset);
      int count = Math.min(BATCH, keys.length - next);
      for (int row = 0; row < count; row++, next++) {
        byte[] text = text(keys[next]).getBytes(UTF_8);
        columns.get(0).values()[row] = keys[next] / 3;
        columns.get(1).values()[row] = columns.get(1).store(text, 0, text.length);
        columns.get(2).values()[row] = value(next);
      }
      return count;
    }

    @Override
    public Vector column(int index) {
      return columns.get(Math.min(index, 2));
    }

    @Override
    public void close() {}
  }
}
