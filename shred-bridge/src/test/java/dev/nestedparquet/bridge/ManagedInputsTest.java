package dev.nestedparquet.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Programs on the folders of streams and of table formats. */
class ManagedInputsTest {
  @TempDir Path folder;

  @Test
  void onlyTheCommittedFilesOfAStreamCount() throws Exception {
    String source = folder.resolve("source").toString();
    Path sink = folder.resolve("sink");
    TestSpark.session().range(1).write().parquet(source);
    TestSpark.session()
        .readStream()
        .schema("id bigint")
        .parquet(source)
        .writeStream()
        .trigger(Trigger.AvailableNow())
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .start(sink.toString())
        .awaitTermination();
    TestSpark.session().range(5, 6).write().mode("append").parquet(sink.toString());

    for (Strategy strategy : Strategy.values()) {
      assertThat(ids(sink, strategy)).as("%s", strategy).containsExactly(List.of(0L));
    }
  }

  @ParameterizedTest
  @EnumSource(Strategy.class)
  void aTableFormatIsNamedInAWarning(Strategy strategy) throws IOException {
    TestSpark.session().range(1).write().mode("append").parquet(folder.toString());
    Files.createDirectory(folder.resolve("_delta_log"));
    StringWriter warnings = new StringWriter();
    WriterAppender appender =
        WriterAppender.newBuilder().setName("test").setTarget(warnings).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger("dev.nestedparquet.folders");
    logger.addAppender(appender);
    logger.setAdditive(false);
    logger.setLevel(Level.WARN);
    try {
      assertThat(ids(folder, strategy)).hasSize(1);
    } finally {
      logger.removeAppender(appender);
    }

    assertThat(warnings.toString()).contains("Delta", "deleted rows");
  }

  private static List<Object> ids(Path table, Strategy strategy) {
    return List.copyOf(
        TestSpark.rows(
            Nrc.on(TestSpark.session())
                .input("T", table.toString())
                .strategy(strategy)
                .run("for t in T union {(id := t.id)}")));
  }
}
