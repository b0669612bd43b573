package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the scripts of an unpacked release around two tiny classes, whose archive takes a moment
 * where Spark's takes half a minute. {@link ScriptIT} has the real one.
 */
@EnabledOnOs({OS.LINUX, OS.MAC})
class ClassArchiveTest {
  private static final String CLASSES =
      """
      package dev.nestedparquet.cli;
      import java.nio.file.*;
      class Npq {
        public static void main(String[] arguments) { System.out.print("rows"); }
      }
      class Rehearsal {
        public static void main(String[] arguments) throws Exception {
          Npq.main(arguments);
          Files.writeString(Path.of("rehearsals"), "x", StandardOpenOption.APPEND);
          System.exit(Files.exists(Path.of("fail")) ? 1 : 0);
        }
      }
      """;

  @TempDir Path folder;
  private Path release;
  private String toolOptions = "-Djob=1";

  @BeforeEach
  void unpack() throws IOException {
    release = folder.resolve("release");
    Files.createDirectories(release.resolve("bin"));
    Files.createDirectories(release.resolve("lib"));
    for (String script : List.of("npq", "common.sh", "startup.sh")) {
      Files.copy(Path.of("../bin", script), release.resolve("bin").resolve(script));
    }
    String classes = folder.resolve("classes").toString();
    tool(
        "javac",
        "-proc:none",
        "-d",
        classes,
        Files.writeString(folder.resolve("Npq.java"), CLASSES).toString());
    tool("jar", "cf", release.resolve("lib/npq.jar").toString(), "-C", classes, ".");
    Files.createFile(folder.resolve("rehearsals"));
  }

  @Test
  void isMadeOnceAndAgainIfStaleOrDamaged() throws Exception {
    assertThat(usesArchive()).isTrue();
    assertThat(usesArchive()).isTrue();
    assertThat(rehearsals()).isEqualTo(1);

    Files.setLastModifiedTime(release.resolve("lib/npq.jar"), FileTime.fromMillis(1_000_000));
    assertThat(usesArchive()).isTrue();
    assertThat(rehearsals()).isEqualTo(2);

    byte[] bytes = Files.readAllBytes(archive());
    Arrays.fill(bytes, bytes.length / 4, bytes.length / 2, (byte) 0x55);
    for (byte[] damaged : List.of(bytes, Arrays.copyOf(bytes, 100))) {
      Path archive = archive();
      Files.delete(archive);
      Files.write(archive, damaged);
      assertThat(usesArchive()).isTrue();
    }
    assertThat(rehearsals()).isEqualTo(4);
  }

  @Test
  void outlastsAChangeOfFlagsInTheEnvironment() throws Exception {
    assertThat(usesArchive()).isTrue();
    toolOptions = "-Djob=2";
    assertThat(usesArchive()).isTrue();
    assertThat(rehearsals()).isEqualTo(1);
  }

  @Test
  void replacesOnlyItsOwnOldArchivesEvenBehindALink() throws Exception {
    Path linked = Files.createDirectory(folder.resolve("linked"));
    Path parent = Files.createDirectories(folder.resolve("cache/nested-parquet"));
    Files.createSymbolicLink(parent.resolve("npq"), linked);
    for (String name : List.of("npq-1.jsa", "other.jsa")) {
      Files.setLastModifiedTime(Files.createFile(linked.resolve(name)), FileTime.fromMillis(0));
    }
    assertThat(usesArchive()).isTrue();
    assertThat(linked.resolve("npq-1.jsa")).doesNotExist();
    assertThat(linked.resolve("other.jsa")).exists();
  }

  @Test
  void isMadeByOneOfSeveralCommands() throws Exception {
    for (Process process : List.of(start(), start(), start())) {
      finish(process);
    }
    assertThat(rehearsals()).isEqualTo(1);
    assertThat(usesArchive()).isTrue();
  }

  @Test
  void isNotTriedAgainSoonAfterAFailure() throws Exception {
    Files.createFile(folder.resolve("fail"));
    assertThat(usesArchive()).isFalse();
    assertThat(usesArchive()).isFalse();
    assertThat(rehearsals()).isEqualTo(1);
  }

  @Test
  void isNotTriedIfItsFolderCannotBeMade() throws Exception {
    Files.createFile(folder.resolve("cache"));
    assertThat(usesArchive()).isFalse();
    assertThat(rehearsals()).isZero();
  }

  private boolean usesArchive() throws Exception {
    finish(start());
    return Files.readString(folder.resolve("classes.log")).contains("Npq source: shared objects");
  }

  private Process start() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("bash", release.resolve("bin/npq").toString(), "sql", "SELECT 1")
            .directory(folder.toFile())
            .redirectErrorStream(true);
    builder.environment().remove("NPQ_CACHE");
    builder.environment().put("JAVA_TOOL_OPTIONS", toolOptions);
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.environment().put("NPQ_JAVA_OPTS", "-Xlog:class+load:file=classes.log::filecount=0");
    return builder.start();
  }

  private static void finish(Process process) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(output.replaceAll("Picked up .*\n", "")).isEqualTo("rows");
    assertThat(process.waitFor()).isZero();
  }

  private long rehearsals() throws IOException {
    return Files.size(folder.resolve("rehearsals"));
  }

  private Path archive() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("cache/nested-parquet/npq"))) {
      return files.findFirst().orElseThrow();
    }
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
