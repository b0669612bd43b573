package dev.nestedparquet.jointree;

import static dev.nestedparquet.jointree.CraftedFile.column;
import static dev.nestedparquet.jointree.CraftedFile.ints;
import static dev.nestedparquet.jointree.CraftedFile.runs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.schema.NestedParquetException;
import io.airlift.compress.lzo.LzoHadoopStreams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageEncodingStats;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SizeStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files with one rare form, or one fault, each. */
class CraftedFilesTest {
  @TempDir Path folder;

  @Test
  void readsLevelsThatArePackedFromTheHighBit() throws IOException {
    // [10, 20], [], [30]
    byte[] repetitions = {0b0100_0000};
    byte[] definitions = {(byte) 0b1101_0000};
    NestedFiles files =
        file()
            .column()
            .dataPage(
                4, Encoding.PLAIN, Encoding.BIT_PACKED, repetitions, definitions, ints(10, 20, 30))
            .finish(3);

    assertThat(Scans.rows(files.node("g").select("c0", "_ak0", "_pos")))
        .hasToString("[[10, 0, 0], [20, 0, 1], [30, 2, 0]]");
  }

  @Test
  void refusesLevelsOutOfRange() throws IOException {
    fails(
        file().column().plainPage(2, runs(1, 0, 1, 2), runs(2, 1), ints(1, 2)).finish(1),
        "c0",
        "repetition level");
    fails(
        file().column().plainPage(2, runs(1, 0, 1, 1), runs(2, 3), ints(1, 2)).finish(1),
        "c0",
        "definition level");
  }

  @Test
  void refusesDictionaryIdsOutOfRange() throws IOException {
    fails(
        file().column(7, 8).idPage(1, runs(1, 0), runs(1, 1), runs(1, 2)).finish(1),
        "c0",
        "dictionary id");
  }

  @Test
  void refusesSiblingsOfDifferentLengths() throws IOException {
    fails(
        twoValues(file())
            .column()
            .plainPage(3, runs(1, 0, 2, 1), runs(3, 1), ints(1, 2, 3))
            .finish(1),
        "c1",
        "sibling");
  }

  @Test
  void refusesLevelsThatGiveOtherRecordsThanTheFooter() throws IOException {
    fails(twoValues(file()).finish(2), "c0", "2 records");
  }

  @Test
  void refusesAWholeListWhoseLevelsGiveOtherRecordsThanTheFooter() throws IOException {
    NestedFiles tooFew = twoValues(file()).finish(2);
    assertThatThrownBy(() -> Scans.rows(tooFew.node("").select("g")))
        .hasMessageContainingAll("crafted.parquet", "g.c0", "2 records");

    NestedFiles tooMany =
        file().column().plainPage(2, runs(2, 0), runs(2, 1), ints(1, 2)).finish(1);
    assertThatThrownBy(() -> Scans.rows(tooMany.node("").select("g")))
        .hasMessageContainingAll("crafted.parquet", "g.c0", "1 records");
  }

  @Test
  void readsAListWhosePagesGoFromPlainValuesToADictionary() throws IOException {
    NestedFiles files =
        file()
            .column(7, 8)
            .plainPage(2, runs(1, 0, 1, 1), runs(2, 1), ints(1, 2))
            .idPage(3, runs(1, 1, 2, 0), runs(1, 1, 1, 0, 1, 1), runs(1, 1, 1, 0))
            .finish(3);

    assertThat(Scans.rows(files.node("g").select("c0"))).hasToString("[[1], [2], [8], [7]]");
    assertThat(Scans.rows(files.node("").select("g")).toString().replace("\"", ""))
        .isEqualTo("[[[{c0:1},{c0:2},{c0:8}]], [[]], [[{c0:7}]]]");
  }

  @Test
  void refusesACountOfRecordsThatNoColumnBearsOut() {
    assertThatThrownBy(() -> twoValues(file()).finish(1L << 60))
        .hasMessageContainingAll("crafted.parquet", "row group 0", "g.c0");
  }

  @Test
  void refusesAChunkThatExceedsTheFile() throws IOException {
    fails(
        twoValues(file()).finish(1, footer -> column(footer, 0).setTotal_compressed_size(1L << 40)),
        "c0",
        "in a file of");
  }

  @Test
  void refusesDeltasThatClaimMoreThanTheirPage() throws IOException {
    // Blocks of 2^30 values in 2^27 miniblocks, and 2^31 - 1 values.
    byte[] header = HexFormat.of().parseHex("8080808004" + "80808040" + "ffffffff07" + "00" + "00");
    fails(
        file()
            .column()
            .dataPage(
                2,
                Encoding.DELTA_BINARY_PACKED,
                Encoding.BIT_PACKED,
                new byte[] {0x40, (byte) 0xC0},
                header)
            .finish(1),
        "c0",
        "ends before");
  }

  @Test
  void readsLzoInHadoopsFrames() throws IOException {
    int[] values = IntStream.range(0, 5000).map(i -> i % 100).toArray();
    NestedFiles files =
        file()
            .compressedBy(new LzoHadoopStreams(4096))
            .column()
            .plainPage(5000, runs(1, 0, 4999, 1), runs(5000, 1), ints(values))
            .finish(1, footer -> column(footer, 0).setCodec(CompressionCodec.LZO));

    assertThat(Scans.rows(files.node("g").select("c0")))
        .isEqualTo(IntStream.of(values).mapToObj(List::of).toList());
  }

  @Test
  void refusesAnUnknownCodecOnlyWhenItsColumnIsAskedFor() throws IOException {
    twoValues(twoValues(file()))
        .finish(1, footer -> column(footer, 0).setCodec(CompressionCodec.LZ4_RAW));
    // The name c0, then the codec's field and its number, doubled.
    NestedFiles files = patched("633015" + "0e", "633015" + "50");

    assertThat(Scans.rows(files.node("g").select("c1", "_sk"))).hasSize(2);
    fails(files, "c0", "its codec, number 40, is not supported");
  }

  @Test
  void refusesAnUnknownEncodingOnlyWhenItsColumnIsAskedFor() throws IOException {
    twoValues(twoValues(file()))
        .finish(
            1,
            footer ->
                column(footer, 1)
                    .addToEncoding_stats(
                        new PageEncodingStats(
                            PageType.DATA_PAGE_V2, Encoding.BYTE_STREAM_SPLIT, 1)));
    // The fields of the page's type and encoding, each with its number, doubled.
    NestedFiles files = patched("1506" + "1512", "1506" + "1550");

    assertThat(Scans.rows(files.node("g").select("c0", "_sk"))).hasSize(2);
    fails(files, "c1", "its encoding, number 40, is not supported");
  }

  @Test
  void refusesSiblingsWhoseLevelsTheFooterShowsToDiffer() throws IOException {
    NestedFiles files =
        twoValues(twoValues(file()))
            .finish(
                1,
                footer -> {
                  column(footer, 0)
                      .setSize_statistics(
                          new SizeStatistics().setRepetition_level_histogram(List.of(1L, 1L)));
                  column(footer, 1)
                      .setSize_statistics(
                          new SizeStatistics().setRepetition_level_histogram(List.of(2L, 0L)));
                });

    fails(files, "c1", "its lists are not those of its sibling g.c0");
  }

  @Test
  void keysNeverWrap() throws IOException {
    fails(
        twoValues(file()).finish(1, footer -> column(footer, 0).setNum_values((1L << 40) + 1)),
        "c0",
        "2^40");
  }

  @Test
  void refusesAFileThatWasReplacedAfterListing() throws IOException {
    NestedFiles planned = twoValues(file()).finish(1);
    twoValues(twoValues(file())).finish(1);

    assertThatThrownBy(() -> Scans.rows(planned.node("g")))
        .hasMessageContainingAll("crafted.parquet", "changed since it was listed");
  }

  @Test
  void readsThousandsOfColumns() throws IOException {
    CraftedFile file = file();
    int slots = 4096;
    for (int i = 0; i < 5000; i++) {
      file.column(i).idPage(slots, runs(1, 0, slots - 1, 1), runs(slots, 1), runs(slots, 0));
    }

    List<List<Object>> rows = Scans.rows(file.finish(1).node("g").limit(2));

    assertThat(rows.get(1).subList(0, 5000)).isEqualTo(IntStream.range(0, 5000).boxed().toList());
  }

  private CraftedFile file() throws IOException {
    return new CraftedFile(folder.resolve("crafted.parquet"));
  }

  private NestedFiles patched(String hex, String replacement) throws IOException {
    Path path = folder.resolve("crafted.parquet");
    String bytes = HexFormat.of().formatHex(Files.readAllBytes(path));
    assertThat(bytes).containsOnlyOnce(hex);
    Files.write(path, HexFormat.of().parseHex(bytes.replace(hex, replacement)));
    return NestedFiles.open(path);
  }

  private static CraftedFile twoValues(CraftedFile file) throws IOException {
    return file.column().plainPage(2, runs(1, 0, 1, 1), runs(2, 1), ints(1, 2));
  }

  private static void fails(NestedFiles files, String column, String reason) {
    assertThatThrownBy(() -> Scans.rows(files.node("g")))
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContainingAll("crafted.parquet, row group 0, column g." + column, reason);
  }
}
