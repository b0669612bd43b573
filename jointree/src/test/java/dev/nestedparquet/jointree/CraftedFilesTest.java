package dev.nestedparquet.jointree;

import static dev.nestedparquet.jointree.CraftedFile.ints;
import static dev.nestedparquet.jointree.CraftedFile.runs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.schema.NestedParquetException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.RowGroup;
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
  void refusesACountOfRecordsThatNoColumnBearsOut() {
    assertThatThrownBy(() -> twoValues(file()).finish(1L << 60))
        .hasMessageContainingAll("crafted.parquet", "row group 0", "g.c0");
  }

  @Test
  void refusesAChunkThatExceedsTheFile() throws IOException {
    fails(
        twoValues(file()).finish(1, group -> column(group, 0).setTotal_compressed_size(1L << 40)),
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
  void refusesACodecOnlyWhenItsColumnIsAskedFor() throws IOException {
    NestedFiles files =
        twoValues(twoValues(file()))
            .finish(1, group -> column(group, 1).setCodec(CompressionCodec.LZO));

    assertThat(Scans.rows(files.node("g").select("c0", "_sk"))).hasSize(2);
    fails(files, "c1", "LZO");
  }

  @Test
  void keysNeverWrap() throws IOException {
    fails(
        twoValues(file()).finish(1, group -> column(group, 0).setNum_values((1L << 40) + 1)),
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

  private static CraftedFile twoValues(CraftedFile file) throws IOException {
    return file.column().plainPage(2, runs(1, 0, 1, 1), runs(2, 1), ints(1, 2));
  }

  private static ColumnMetaData column(RowGroup group, int index) {
    return group.getColumns().get(index).getMeta_data();
  }

  private static void fails(NestedFiles files, String column, String reason) {
    assertThatThrownBy(() -> Scans.rows(files.node("g")))
        .isInstanceOf(NestedParquetException.class)
        .hasMessageContainingAll("crafted.parquet, row group 0, column g." + column, reason);
  }
}
