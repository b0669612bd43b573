package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flattens a file whose long parent string, repeated for each child, is far beyond the heap. */
class SmallHeapTest {
  /** Of 1.2 MB each. */
  private static final int ROWS = 100;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"json, 0", "table, 3"})
  void printsALongParentValueForEachChild(String format, int otherLines)
      throws IOException, InterruptedException {
    Path errors = folder.resolve("errors");
    Process npq =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Npq.class.getName(),
                "scan",
                "src/test/resources/long-parent-string.parquet",
                "--flatten=a",
                "--limit=" + ROWS,
                "--format=" + format)
            .redirectError(errors.toFile())
            .start();
    long lines;
    try (BufferedReader out = npq.inputReader(UTF_8)) {
      lines = out.lines().count();
    }

    assertThat(npq.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(lines).isEqualTo(ROWS + otherLines);
  }
}
