package dev.nestedparquet.jointree;

import static dev.nestedparquet.jointree.CraftedFile.ints;
import static dev.nestedparquet.jointree.CraftedFile.runs;
import static dev.nestedparquet.jointree.Term.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Sizes beyond an int, in a small heap. */
@EnabledIfSystemProperty(named = "huge", matches = "true")
class HugeFilesTest {
  @TempDir Path folder;

  @BeforeAll
  static void heapIsSmall() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(512L << 20);
  }

  @Test
  void readsOneListOfAHundredMillion() throws IOException {
    int perPage = 1_000_000;
    CraftedFile file = new CraftedFile(folder.resolve("list.parquet")).column();
    for (int page = 0; page < 100; page++) {
      byte[] values = ints(IntStream.range(page * perPage, (page + 1) * perPage).toArray());
      file.plainPage(perPage, runs(1, Math.min(page, 1), perPage - 1, 1), runs(perPage, 1), values);
    }
    Query inPlace = file.finish(1).node("g").where(column("c0").equalTo(column("_pos")));

    assertThat(
            Scans.rows(
                inPlace.groupBy("_ak0").aggregate(Aggregate.count(), Aggregate.sum(column("c0")))))
        .hasToString("[[0, 100000000, 4999999950000000]]");
  }

  @Test
  void readsAChunkOfMoreThanTwoGigabytes() throws IOException {
    int perPage = 1 << 20;
    CraftedFile file = new CraftedFile(folder.resolve("chunk.parquet")).column();
    int[] values = new int[perPage];
    for (int page = 0; page < 520; page++) {
      Arrays.fill(values, page);
      file.plainPage(perPage, runs(1, 0, perPage - 1, 1), runs(perPage, 1), ints(values));
    }
    Query inPlace = file.finish(520).node("g").where(column("c0").equalTo(column("_ak0")));

    assertThat(Scans.rows(inPlace.aggregate(Aggregate.count())))
        .containsExactly(List.of(520L * perPage));
  }

  @Test
  void keysCountPastTwoBillionElementsInARowGroup() throws IOException {
    int perPage = 1 << 27;
    CraftedFile file = new CraftedFile(folder.resolve("many.parquet")).column(3, 5);
    for (int page = 0; page < 17; page++) {
      file.idPage(
          perPage, runs(1, 0, perPage - 1, 1), runs(perPage, 1), runs(perPage - 1, 0, 1, 1));
    }
    Query lastOfEach = file.finish(17).node("g").where(column("c0").equalTo(5));

    assertThat(Scans.rows(lastOfEach.select("_ak0", "_sk", "_pos")))
        .isEqualTo(
            LongStream.range(0, 17)
                .mapToObj(
                    record -> List.<Object>of(record, (record + 1) * perPage - 1, perPage - 1))
                .toList());
  }

  @Test
  void refusesPositionsBeyondAnInt() throws IOException {
    int perPage = 1 << 27;
    CraftedFile file = new CraftedFile(folder.resolve("long.parquet")).column(3);
    for (int page = 0; page < 17; page++) {
      file.idPage(
          perPage, runs(1, Math.min(page, 1), perPage - 1, 1), runs(perPage, 1), runs(perPage, 0));
    }
    Query last = file.finish(1).node("g").threads(1).aggregate(Aggregate.max(column("_pos")));

    assertThatThrownBy(() -> Scans.rows(last)).hasMessageContainingAll("long.parquet", "too long");
  }
}
