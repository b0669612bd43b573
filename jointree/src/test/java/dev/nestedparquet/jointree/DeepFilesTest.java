package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeepFilesTest {
  @TempDir Path folder;

  @Test
  void joinsAHundredLevels() throws IOException {
    Path file = folder.resolve("deep.parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int32 v; "
                + "repeated group a { required int32 v; ".repeat(100)
                + "}".repeat(101));
    try (ParquetWriter<Group> writer = writer(file, schema)) {
      Group record = new SimpleGroup(schema).append("v", 0);
      Group inner = record;
      for (int level = 1; level <= 100; level++) {
        inner.addGroup("a").append("v", -level);
        inner = inner.addGroup("a").append("v", level);
      }
      writer.write(record);
    }
    String deepest = "a" + ".a".repeat(99);
    NestedFiles files = NestedFiles.open(file);

    assertThat(
            Scans.rows(
                files.flatten(deepest).select("v", "a.a.v", deepest + ".v", deepest + "._pos")))
        .hasToString("[[0, 2, -100, 0], [0, 2, 100, 1]]");
    assertThat(Scans.rows(files.node(deepest)).get(1)).hasSize(103);
  }

  @Test
  void refusesASchemaBeyondTheLimit() throws IOException {
    Path file = folder.resolve("deeper.parquet");
    writer(
            file,
            MessageTypeParser.parseMessageType(
                "message m { "
                    + "optional group a { ".repeat(400)
                    + "required int32 v;"
                    + "}".repeat(401)))
        .close();

    assertThatThrownBy(() -> NestedFiles.open(file))
        .hasMessageContainingAll("deeper.parquet", "400 groups");
  }

  private static ParquetWriter<Group> writer(Path file, MessageType schema) throws IOException {
    return ExampleParquetWriter.builder(new LocalOutputFile(file))
        .withConf(new PlainParquetConfiguration())
        .withType(schema)
        .build();
  }
}
