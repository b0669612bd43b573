package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericRecord;
import org.apache.parquet.avro.AvroParquetReader;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.variant.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Variants that other writers than Spark have shredded. */
class ShreddedVariantsTest {
  @TempDir Path folder;

  @Test
  void readsDuckDbsShreddingsAsOneSchemaAndAsAvroDoes() throws Exception {
    List<String> values =
        List.of(
            "{id: md5(i::VARCHAR)::UUID, moment: make_timestamp_ns(i * 1001), clock: TIME '01:02:03'}",
            "CASE WHEN i % 5 > 0 THEN [{n: j, tags: ['t' || j, NULL]} FOR j IN range(i % 4)] END",
            "CASE WHEN i % 3 = 0 THEN 'text'::VARIANT ELSE (i / 8)::FLOAT::VARIANT END");
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      Path file = folder.resolve(i + ".parquet");
      DuckDbFilesTest.run(
          "COPY (SELECT (%s)::VARIANT AS v FROM range(600) t(i)) TO '%s'"
              .formatted(values.get(i), file));
      assertThat(DuckDbFilesTest.run("SELECT name FROM parquet_schema('" + file + "')"))
          .contains(List.of("typed_value"));
      try (ParquetReader<GenericRecord> reader =
          AvroParquetReader.<GenericRecord>builder(
                  new LocalInputFile(file), new PlainParquetConfiguration())
              .build()) {
        for (GenericRecord record = reader.read(); record != null; record = reader.read()) {
          expected.add(
              record.get("v") instanceof GenericRecord v
                  ? text(new Variant((ByteBuffer) v.get("value"), (ByteBuffer) v.get("metadata")))
                  : "absent");
        }
      }
    }

    NestedFiles files = NestedFiles.openMerged(folder);
    Query parts = files.node("").select("v.value", "v.metadata");

    assertThat(files.root().fields()).hasToString("[v: struct<value: binary, metadata: binary>]");
    assertThat(Scans.rows(parts)).map(row -> text(row)).isEqualTo(expected);
    assertThat(Scans.rows(files.node("").where(Term.column("v.value").isNotNull())))
        .hasSize((int) expected.stream().filter(text -> !text.equals("absent")).count());
  }

  @Test
  void goesBackAndForthOverVariantsInsideAList() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            """
        message m {
          repeated int32 other;
          repeated group g { optional group v (VARIANT(1)) {
            required binary metadata;
            optional group typed_value (LIST) { repeated group list { required group element {
              optional int32 typed_value;
            }}}
          }}
        }
        """);
    Path file = folder.resolve("lists.parquet");
    List<String> expected = new ArrayList<>();
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withConf(new PlainParquetConfiguration())
            .withType(schema)
            .withPageRowCountLimit(1)
            .withMinRowCountForPageSizeCheck(1)
            .build()) {
      for (int id = 0; id < 4; id++) {
        Group record = new SimpleGroup(schema).append("other", 0).append("other", 1);
        for (int row = 0; row < id * 2500; row++) {
          String written = addNumbers(record.addGroup("g"), row);
          expected.addAll(List.of(written, written));
        }
        writer.write(record);
      }
    }

    for (String[] nodes : List.of(new String[] {"other", "g"}, new String[] {"g", "other"})) {
      Query product = NestedFiles.open(file).flatten(nodes);
      assertThat(
              Scans.rows(product.select("g.v.value", "g.v.metadata")).stream()
                  .map(ShreddedVariantsTest::text)
                  .sorted())
          .containsExactlyElementsOf(expected.stream().sorted().toList());
    }
    List<String> inLists = new ArrayList<>();
    for (List<Object> row : Scans.rows(NestedFiles.open(file).flatten("other").select("g"))) {
      for (Object element : (List<?>) row.get(0)) {
        inLists.add(
            ((Map<?, ?>) element).get("v") instanceof Map<?, ?> v
                ? text(List.of(v.get("value"), v.get("metadata")))
                : "absent");
      }
    }
    assertThat(inLists.stream().sorted().toList()).isEqualTo(expected.stream().sorted().toList());
  }

  /** Adds no variant, or a short array; returns its text. */
  private static String addNumbers(Group row, int seed) {
    if (seed % 5 == 4) {
      return "absent";
    }
    Group array =
        row.addGroup("v")
            .append("metadata", Binary.fromConstantByteArray(new byte[] {1, 0, 0}))
            .addGroup("typed_value");
    List<String> elements = new ArrayList<>();
    for (int i = 0; i < seed % 5; i++) {
      array.addGroup("list").addGroup("element").append("typed_value", seed + i);
      elements.add("INT " + (seed + i));
    }
    return "ARRAY " + elements;
  }

  private static String text(List<Object> parts) {
    return parts.get(0) == null
        ? "absent"
        : text(new Variant((byte[]) parts.get(0), (byte[]) parts.get(1)));
  }

  private static String text(Variant variant) {
    Object value =
        switch (variant.getType()) {
          case OBJECT ->
              IntStream.range(0, variant.numObjectElements())
                  .mapToObj(variant::getFieldAtIndex)
                  .map(field -> field.key + "=" + text(field.value))
                  .toList();
          case ARRAY ->
              IntStream.range(0, variant.numArrayElements())
                  .mapToObj(i -> text(variant.getElementAtIndex(i)))
                  .toList();
          case NULL -> "";
          case STRING -> variant.getString();
          case UUID -> variant.getUUID();
          case FLOAT -> variant.getFloat();
          default -> variant.getLong();
        };
    return variant.getType() + " " + value;
  }
}
