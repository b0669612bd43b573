package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.parquet.avro.AvroParquetReader;
import org.apache.parquet.avro.AvroParquetWriter;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.crypto.ColumnEncryptionProperties;
import org.apache.parquet.crypto.FileEncryptionProperties;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.LocalOutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files of parquet-java's Avro writer, against what its Avro reader gives. */
class AvroFilesTest {
  private static final Schema RECORD =
      new Schema.Parser()
          .parse(
              """
      {"type": "record", "name": "r", "fields": [
        {"name": "id", "type": "long"},
        {"name": "items", "type": {"type": "array", "items": {"type": "record", "name": "item", "fields": [
          {"name": "name", "type": ["null", "string"]},
          {"name": "weight", "type": "double"},
          {"name": "on", "type": "boolean"},
          {"name": "suit", "type": {"type": "enum", "name": "suit", "symbols": ["RED", "BLACK"]}},
          {"name": "code", "type": {"type": "fixed", "name": "code", "size": 3}},
          {"name": "grid", "type": {"type": "array", "items": {"type": "array", "items": "int"}}}]}}}]}
      """);
  private static final Schema ITEM = RECORD.getField("items").schema().getElementType();
  private static final byte[] KEY = "sixteen bytes ok".getBytes(StandardCharsets.US_ASCII);

  @TempDir Path folder;

  static Stream<Arguments> formats() {
    return Stream.of("UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD", "LZ4_RAW")
        .flatMap(
            codec ->
                Stream.of(WriterVersion.values()).map(version -> Arguments.of(codec, version)));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void readsOldAndNewListLayoutsSideBySide(CompressionCodecName codec, WriterVersion version)
      throws IOException {
    List<List<Object>> expected = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      Path file = folder.resolve(i + ".parquet");
      write(
          writer(file)
              .config("parquet.avro.write-old-list-structure", Boolean.toString(i % 2 == 0))
              .withDictionaryEncoding(i < 2)
              .withByteStreamSplitEncoding(i == 3)
              .withCompressionCodec(codec)
              .withWriterVersion(version));
      expected.addAll(readBack(file));
    }

    List<List<Object>> actual =
        Scans.rows(
            NestedFiles.openMerged(folder)
                .flatten("items.grid.value")
                .select(
                    "id",
                    "items.name",
                    "items.weight",
                    "items.on",
                    "items.suit",
                    "items.code",
                    "items.grid.value.value"));

    actual.forEach(row -> assertThat(row.get(5)).isInstanceOf(byte[].class));
    assertThat(actual.stream().map(row -> Arrays.deepToString(row.toArray())).toList())
        .hasSizeGreaterThan(1000)
        .isEqualTo(expected.stream().map(row -> Arrays.deepToString(row.toArray())).toList());
  }

  @Test
  void refusesAnEncryptedFile() throws IOException {
    Path file = folder.resolve("secret.parquet");
    write(writer(file).withEncryption(FileEncryptionProperties.builder(KEY).build()));

    assertThatThrownBy(() -> NestedFiles.open(file))
        .hasMessageContainingAll("secret.parquet", "is encrypted");
  }

  @Test
  void refusesAnEncryptedColumnOnlyWhenItIsAskedFor() throws IOException {
    Path file = folder.resolve("partly.parquet");
    ColumnPath secret = ColumnPath.get("items", "array", "weight");
    write(
        writer(file)
            .withEncryption(
                FileEncryptionProperties.builder(KEY)
                    .withPlaintextFooter()
                    .withEncryptedColumns(
                        Map.of(
                            secret,
                            ColumnEncryptionProperties.builder(secret).withKey(KEY).build()))
                    .build()));
    Query items = NestedFiles.open(file).node("items");

    assertThat(Scans.rows(items.select("name", "_sk"))).hasSize(450);
    assertThatThrownBy(() -> Scans.rows(items.select("weight")))
        .hasMessageContainingAll("partly.parquet", "items.weight", "is encrypted");
  }

  private static AvroParquetWriter.Builder<GenericRecord> writer(Path file) {
    return AvroParquetWriter.<GenericRecord>builder(new LocalOutputFile(file))
        .withConf(new PlainParquetConfiguration())
        .withSchema(RECORD)
        .withPageRowCountLimit(120);
  }

  private static void write(AvroParquetWriter.Builder<GenericRecord> builder) throws IOException {
    Random random = new Random(1);
    try (ParquetWriter<GenericRecord> writer = builder.build()) {
      for (long id = 0; id < 300; id++) {
        List<GenericRecord> items = Stream.generate(() -> item(random)).limit(id % 4).toList();
        writer.write(new GenericRecordBuilder(RECORD).set("id", id).set("items", items).build());
      }
    }
  }

  private static GenericRecord item(Random random) {
    return new GenericRecordBuilder(ITEM)
        .set("name", random.nextInt(5) == 0 ? null : "name " + random.nextInt(500))
        .set("weight", random.nextGaussian())
        .set("on", random.nextBoolean())
        .set(
            "suit",
            new GenericData.EnumSymbol(
                ITEM.getField("suit").schema(), random.nextBoolean() ? "RED" : "BLACK"))
        .set(
            "code",
            new GenericData.Fixed(
                ITEM.getField("code").schema(),
                new byte[] {1, (byte) random.nextInt(2), (byte) random.nextInt()}))
        .set(
            "grid",
            Stream.generate(() -> random.ints(random.nextInt(3)).boxed().toList())
                .limit(random.nextInt(3))
                .toList())
        .build();
  }

  private static List<List<Object>> readBack(Path file) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    try (ParquetReader<GenericRecord> reader =
        AvroParquetReader.<GenericRecord>builder(
                new LocalInputFile(file), new PlainParquetConfiguration())
            .build()) {
      for (GenericRecord record = reader.read(); record != null; record = reader.read()) {
        for (Object element : (List<?>) record.get("items")) {
          GenericRecord item = (GenericRecord) element;
          byte[] code = ((GenericData.Fixed) item.get("code")).bytes();
          for (Object line : (List<?>) item.get("grid")) {
            for (Object cell : (List<?>) line) {
              rows.add(
                  Arrays.asList(
                      record.get("id"),
                      item.get("name"),
                      item.get("weight"),
                      item.get("on"),
                      item.get("suit"),
                      code,
                      cell));
            }
          }
        }
      }
    }
    return rows;
  }
}
