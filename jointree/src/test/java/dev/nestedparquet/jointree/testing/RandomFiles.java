package dev.nestedparquet.jointree.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * Random records of one random type, in a folder of files with tiny pages and several row groups.
 */
public record RandomFiles(Shape.Struct shape, List<Map<String, Object>> records, Path folder) {
  private static final List<CompressionCodecName> CODECS =
      List.of(
          CompressionCodecName.UNCOMPRESSED,
          CompressionCodecName.SNAPPY,
          CompressionCodecName.GZIP,
          CompressionCodecName.ZSTD,
          CompressionCodecName.LZ4_RAW);

  /** Every page starts a record, as most readers need. */
  public static RandomFiles writeOrdinary(Random random, Path folder) throws IOException {
    return write(random, folder, FileWriter.Pages.AT_RECORDS);
  }

  public static RandomFiles write(Random random, Path folder, FileWriter.Pages pages)
      throws IOException {
    Shape.Struct shape = Shape.random(random);
    List<Map<String, Object>> records = new ArrayList<>();
    Files.createDirectories(folder);
    for (int file = 0, files = 1 + random.nextInt(2); file < files; file++) {
      List<List<Map<String, Object>>> rowGroups = new ArrayList<>();
      for (int groups = 1 + random.nextInt(3); groups > 0; groups--) {
        int first = records.size();
        for (int left = 1 + random.nextInt(60); left > 0; left--) {
          records.add(shape.value(random, records.size()));
        }
        rowGroups.add(List.copyOf(records.subList(first, records.size())));
      }
      ParquetProperties properties =
          ParquetProperties.builder()
              .withWriterVersion(
                  random.nextBoolean() ? WriterVersion.PARQUET_1_0 : WriterVersion.PARQUET_2_0)
              .withPageValueCountThreshold(2 << random.nextInt(6))
              .withMinRowCountForPageSizeCheck(1)
              .withMaxRowCountForPageSizeCheck(2)
              .withDictionaryEncoding(random.nextInt(4) > 0)
              .withDictionaryPageSize(64 << random.nextInt(4))
              .withBloomFilterEnabled(
                  pages == FileWriter.Pages.AT_RECORDS && random.nextInt(3) == 0)
              .withMaxBloomFilterBytes(256)
              .withStatisticsTruncateLength(2)
              .withColumnIndexTruncateLength(2)
              .build();
      new FileWriter(shape, properties, CODECS.get(random.nextInt(CODECS.size())), pages)
          .write(folder.resolve("part-" + file + ".parquet"), rowGroups);
    }
    return new RandomFiles(shape, records, folder);
  }
}
