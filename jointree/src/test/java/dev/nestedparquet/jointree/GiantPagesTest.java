package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.SplitPlanner;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.Shape;
import dev.nestedparquet.jointree.testing.Shape.Layout;
import dev.nestedparquet.jointree.testing.Shape.Leaf;
import dev.nestedparquet.jointree.testing.Shape.ListOf;
import dev.nestedparquet.jointree.testing.Shape.Member;
import dev.nestedparquet.jointree.testing.Shape.Struct;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GiantPagesTest {
  private static final SplitSizes TWO_TASKS = new SplitSizes(2, 1, 1 << 20);

  @TempDir Path folder;

  @Test
  void aGiantPageIsCutOnlyOnceForEachTask() throws IOException {
    assertThat(SplitPlanner.plan(write(1, 600_000), TWO_TASKS)).hasSize(2);
  }

  @Test
  void ordinaryPagesAreCutBySize() throws IOException {
    assertThat(SplitPlanner.plan(write(6000, 100), TWO_TASKS)).hasSizeGreaterThan(4);
  }

  @Test
  void threadsShareACompressedGiantPage() throws IOException {
    Random random = new Random(1);
    List<Map<String, Object>> elements = new ArrayList<>();
    LongSummaryStatistics expected = new LongSummaryStatistics();
    for (int i = 0; i < 2_200_000; i++) {
      long value = random.nextInt(1 << 24);
      if (value % 50 == 0) {
        elements.add(null);
      } else {
        elements.add(Map.of("value", value));
        expected.accept(value);
      }
    }
    Path file = write(List.of(Map.of("list", elements)), CompressionCodecName.SNAPPY);
    Term value = Term.column("list.value");
    Query totals =
        NestedFiles.open(file)
            .flatten("list")
            .aggregate(Aggregate.count(value), Aggregate.sum(value))
            .threads(3);

    assertThat(Scans.rows(totals)).containsExactly(List.of(expected.getCount(), expected.getSum()));
  }

  private PinnedFiles write(int records, int elements) throws IOException {
    Map<String, Object> record = Map.of("list", Collections.nCopies(elements, Map.of("value", 1L)));
    return LocalListing.pin(
        List.of(write(Collections.nCopies(records, record), CompressionCodecName.UNCOMPRESSED)));
  }

  private Path write(List<Map<String, Object>> records, CompressionCodecName codec)
      throws IOException {
    Shape list = new ListOf(Layout.STANDARD, new Member("element", Leaf.RISING, true));
    Path file = folder.resolve("file.parquet");
    new FileWriter(
            new Struct(List.of(new Member("list", list, true))),
            ParquetProperties.builder().withDictionaryEncoding(false).build(),
            codec,
            FileWriter.Pages.AT_RECORDS)
        .write(file, List.of(records));
    return file;
  }
}
