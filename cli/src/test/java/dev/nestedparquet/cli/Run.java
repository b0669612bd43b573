package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;

/** What a command did. */
record Run(int status, String out, String err) {
  static final String USERS =
      Path.of("../datasets/samples/users.parquet").toAbsolutePath().toString();

  /** Runs a command in this JVM. */
  static Run npq(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = new Npq(out, err).run(arguments);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** The output of a command that must have succeeded in silence. */
  String result() {
    assertThat(err).isEmpty();
    assertThat(status).isZero();
    return out;
  }

  /** Checks for a failure with one message that has these pieces, and no result. */
  void failsWith(String... pieces) {
    assertThat(status).isNotZero();
    assertThat(out).isEmpty();
    assertThat(err).startsWith("npq: ").contains(pieces).doesNotContain("\tat ", "Exception");
  }
}
