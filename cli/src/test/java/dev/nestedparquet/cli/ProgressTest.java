package dev.nestedparquet.cli;

import static dev.nestedparquet.cli.Run.USERS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.cli.Progress.Results;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tests draw the line themselves, so that none depends on time. */
class ProgressTest {
  private static final String WIPE = "\r\033[K";

  private final ByteArrayOutputStream terminal = new ByteArrayOutputStream();

  @Test
  void showsTheSplitsAndRowsOfAScan() {
    assertThat(drawnWhileWriting(Results.ELSEWHERE, "scan", USERS))
        .contains(" s: 1 of 1 splits read, 5 rows so far")
        .endsWith(WIPE);
  }

  @Test
  void showsTheFileAndRecordOfADataSet(@TempDir Path folder) {
    assertThat(drawnWhileWriting(Results.ELSEWHERE, "generate", "users", folder.toString()))
        .contains(" s: users.parquet (1 of 1), record 5")
        .endsWith(WIPE);
  }

  @Test
  void showsTheJobsAndThePhaseOfAComparison() {
    assertThat(drawnWhileWriting(Results.ELSEWHERE, "compare", "--runs=1", "SELECT 1"))
        .containsPattern(" s: comparing the rows, job \\d+, \\d+ of \\d+ tasks so far")
        .endsWith(WIPE);
  }

  @Test
  void endsBeforeRowsAppearOnTheTerminal() {
    assertThat(drawnWhileWriting(Results.ON_THE_TERMINAL, "scan", USERS)).isEmpty();
  }

  @Test
  void isWipedBeforeAFailureIsReported() {
    Npq npq = npq(OutputStream.nullOutputStream(), Results.ELSEWHERE);
    npq.progress().draw();
    npq.run("scan", "missing.parquet");
    npq.progress().draw();
    assertThat(terminal.toString(UTF_8)).contains(WIPE + "npq: ").endsWith("\n");
  }

  private String drawnWhileWriting(Results results, String... arguments) {
    AtomicReference<Npq> npq = new AtomicReference<>();
    OutputStream out =
        new ByteArrayOutputStream() {
          @Override
          public void flush() {
            npq.get().progress().draw();
          }
        };
    npq.set(npq(out, results));
    assertThat(npq.get().run(arguments)).isZero();
    return terminal.toString(UTF_8);
  }

  private Npq npq(OutputStream out, Results results) {
    return new Npq(out, terminal, err -> new Progress(err, Duration.ofDays(1), results));
  }
}
