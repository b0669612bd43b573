package dev.nestedparquet.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Writes files that Spark would not write, with a page for each record. */
final class ForeignFile {
  private ForeignFile() {}

  static String write(Path file, String fields, List<Consumer<Group>> records) throws IOException {
    return write(file, fields, records, UnaryOperator.identity());
  }

  static String write(
      Path file,
      String fields,
      List<Consumer<Group>> records,
      UnaryOperator<ExampleParquetWriter.Builder> settings)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m { " + fields + " }");
    Files.createDirectories(file.getParent());
    try (ParquetWriter<Group> writer =
        settings
            .apply(
                ExampleParquetWriter.builder(new LocalOutputFile(file))
                    .withType(schema)
                    .withDictionaryEncoding(false)
                    .withMinRowCountForPageSizeCheck(1)
                    .withPageRowCountLimit(1))
            .build()) {
      for (Consumer<Group> fill : records) {
        Group record = new SimpleGroup(schema);
        fill.accept(record);
        writer.write(record);
      }
    }
    return file.toString();
  }
}
