package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.partitioningBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs bin/npq as a user would: through a link, from another folder, under the C locale. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class ScriptIT {
  private static final Pattern CONSOLE = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL);

  @TempDir Path home;
  @TempDir Path workingFolder;

  @BeforeEach
  void link() throws IOException {
    Files.createSymbolicLink(home.resolve("npq"), Path.of("../bin/npq").toAbsolutePath());
  }

  @Test
  void runsSparkQuietlyAndLeavesNothingBehind() throws Exception {
    Run run =
        shell(
            """
            npq sql "SELECT posts.reactions.emoji, count(*) AS n FROM nested('$USERS')
              WHERE posts.reactions.emoji = '🎉' GROUP BY 1" --format csv
            """);
    assertThat(run.result()).isEqualTo("emoji,n\n🎉,3\n");
    assertThat(workingFolder).isEmptyDirectory();
  }

  @Test
  void readsAFileWithAnAwkwardName() throws Exception {
    Run run =
        shell(
            """
            cp "$USERS" '@zoë 1.parquet'
            npq scan '@zoë 1.parquet' --columns name --limit 1 --format json
            rm ./*
            """);
    assertThat(run.result()).isEqualTo("{\"name\":\"otter\"}\n");
  }

  @Test
  void stopsQuietlyWhenThePipeCloses() throws Exception {
    Run run =
        shell(
            """
            npq generate depth . --scale 0.01 >/dev/null
            npq scan depth-0.parquet --columns id --format csv | head -n 2
            echo "${PIPESTATUS[0]}"
            """);
    assertThat(run.result()).isEqualTo("id\n0\n141\n");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void reportsAFullDisk() throws Exception {
    shell("npq scan \"$USERS\" >/dev/full").failsWith("Cannot write the result");
  }

  @Test
  void startsSparkFromTheClassArchive() throws Exception {
    Run run =
        shell(
            """
            NPQ_JAVA_OPTS='-XX:+UseSerialGC -Xlog:class+load:file=classes.log' npq sql 'SELECT 1 AS n' --format csv
            grep -c 'org.apache.spark.SparkContext source: shared objects file' classes.log
            """);
    assertThat(run.result()).isEqualTo("n\n1\n1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cli.md", "programs.md"})
  void theManualsExamplesPrintWhatItShows(String page) throws Exception {
    for (String folder : List.of("bin", "datasets")) {
      Files.createSymbolicLink(
          workingFolder.resolve(folder), Path.of("..", folder).toAbsolutePath());
    }
    List<MatchResult> examples =
        CONSOLE.matcher(Files.readString(Path.of("../docs", page))).results().toList();
    assertThat(examples).isNotEmpty();
    for (MatchResult example : examples) {
      Map<Boolean, String> isCommand =
          example
              .group(1)
              .lines()
              .collect(partitioningBy(line -> line.startsWith("$ "), joining("\n", "", "\n")));
      String commands = isCommand.get(true).replaceAll("(?m)^\\$ ", "");
      assertThat(shell(commands).result()).as(commands).isEqualTo(isCommand.get(false));
    }
  }

  private Run shell(String commands) throws IOException, InterruptedException {
    Path script = Files.writeString(home.resolve("commands"), commands);
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-e", script.toString())
            .directory(workingFolder.toFile())
            .redirectError(home.resolve("err").toFile());
    builder.environment().merge("PATH", home.toString(), (path, first) -> first + ":" + path);
    builder.environment().put("LC_ALL", "C");
    builder.environment().put("USERS", USERS);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, Files.readString(home.resolve("err")));
  }
}
