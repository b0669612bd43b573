package dev.nestedparquet.spark;

import static dev.nestedparquet.spark.TestSpark.sorted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nestedparquet.jointree.NestedFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Folders in which a log, and not the listing, says which files count. */
class ManagedFoldersTest {
  private final SparkSession spark = TestSpark.session().newSession();
  @TempDir Path folder;

  @Test
  void aStreamsLogSaysWhichFilesCount() throws Exception {
    Path sink = stream();
    Path committed = parts(sink.resolve("p=1")).get(0);
    Files.copy(committed, committed.resolveSibling("part-uncommitted.parquet"));
    Files.setLastModifiedTime(committed, FileTime.fromMillis(1_000));
    List<String> expected = List.of("[0,0]", "[1,1]", "[2,0]");

    assertThat(
            warnings(
                () ->
                    assertThat(sorted(ours().load(sink.toString()).select("id", "p")))
                        .isEqualTo(expected)))
        .isEmpty();
    assertThat(sorted(spark.sql("SELECT id, p FROM nested('" + sink + "')"))).isEqualTo(expected);
    assertThat(embeddedIds(sink)).containsExactlyInAnyOrder(0L, 1L, 2L);

    assertThat(warnings(() -> ours().load(sink.resolve("p=1").toString())))
        .contains("stream", "never committed");
    spark.conf().set("spark.sql.streaming.fileStreamSink.ignoreMetadata", true);
    assertThat(ours().load(sink.toString()).count())
        .isEqualTo(spark.read().parquet(sink.toString()).count());

    Files.delete(committed);
    assertThatThrownBy(() -> NestedFiles.open(sink))
        .hasMessageContaining(committed.getFileName().toString());
  }

  @ParameterizedTest
  @CsvSource({
    "Delta, _delta_log/00000000000000000000.json, data/p=1",
    "Iceberg, metadata/v1.metadata.json, data",
    "Hudi, .hoodie/hoodie.properties, data"
  })
  void aTableFormatIsNamedInAWarning(String format, String marker, String read) throws IOException {
    spark.range(1).write().parquet(folder.resolve("data/p=1").toString());
    String path = folder.resolve(read).toString();
    assertThat(warnings(() -> ours().load(path))).isEmpty();
    Files.createDirectories(folder.resolve(marker).getParent());
    Files.createFile(folder.resolve(marker));

    for (Runnable open :
        List.<Runnable>of(
            () -> ours().load(path),
            () -> ours().load(path + "/*"),
            () -> spark.sql("SELECT * FROM nested('" + path + "')"),
            () -> NestedParquet.open(spark, path))) {
      assertThat(warnings(open)).containsOnlyOnce(format).contains("deleted rows");
    }
    assertThat(warnings(() -> spark.read().parquet(path))).isEmpty();
  }

  /** Three batches, of which the second compacts the log. */
  private Path stream() throws Exception {
    String source = folder.resolve("source").toString();
    spark.range(0, 3, 1, 3).selectExpr("id", "int(id % 2) AS p").write().parquet(source);
    spark.conf().set("spark.sql.streaming.fileSink.log.compactInterval", 2);
    Path sink = folder.resolve("a sink");
    spark
        .readStream()
        .schema("id bigint, p int")
        .option("maxFilesPerTrigger", 1)
        .parquet(source)
        .writeStream()
        .partitionBy("p")
        .trigger(Trigger.AvailableNow())
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .start(sink.toString())
        .awaitTermination();
    return sink;
  }

  private static List<Path> parts(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".parquet")).toList();
    }
  }

  private static List<Object> embeddedIds(Path folder) throws IOException {
    List<Object> ids = new ArrayList<>();
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = NestedFiles.open(folder).node("").select("id").read(allocator)) {
      while (reader.loadNextBatch()) {
        VectorSchemaRoot batch = reader.getVectorSchemaRoot();
        for (int row = 0; row < batch.getRowCount(); row++) {
          ids.add(batch.getVector(0).getObject(row));
        }
      }
    }
    return ids;
  }

  private static String warnings(Runnable action) {
    return Warnings.of("dev.nestedparquet.folders", action);
  }

  private DataFrameReader ours() {
    return spark.read().format("nested-parquet");
  }
}
