package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;

/**
 * Standard output, in UTF-8 whatever the locale. Text is held back and sent in whole lines, so that
 * a command that fails early prints nothing, and one that fails late can say so in the output.
 */
final class Output extends Writer {
  /** Ends a result that was cut short. Its open quote makes it invalid as JSON and as CSV. */
  static final String INCOMPLETE = "\"INCOMPLETE: npq failed before the end of this result";

  private static final int BUFFER_SIZE = 1 << 16;

  private final OutputStream stream;
  private final StringBuilder pending = new StringBuilder();
  private final Runnable beforeFirstWrite;
  private boolean started;

  Output(OutputStream stream) {
    this(stream, () -> {});
  }

  Output(OutputStream stream, Runnable beforeFirstWrite) {
    this.stream = stream;
    this.beforeFirstWrite = beforeFirstWrite;
  }

  void line(CharSequence text) {
    pending.append(text).append('\n');
    if (pending.length() >= BUFFER_SIZE) {
      flush();
    }
  }

  @Override
  public void write(char[] text, int offset, int length) {
    pending.append(text, offset, length);
  }

  @Override
  public void flush() {
    if (pending.isEmpty()) {
      return;
    }
    byte[] bytes = pending.toString().getBytes(UTF_8);
    pending.setLength(0);
    if (!started) {
      beforeFirstWrite.run();
    }
    started = true;
    try {
      stream.write(bytes);
      stream.flush();
    } catch (IOException failure) {
      throw new WriteFailure(failure);
    }
  }

  @Override
  public void close() {
    flush();
  }

  /** Drops what was held back, and marks what was sent as incomplete. Tells if any was sent. */
  boolean abandon() {
    pending.setLength(0);
    if (started) {
      try {
        line(INCOMPLETE);
        flush();
      } catch (WriteFailure alsoFailed) {
        // The first failure is the one to report.
      }
    }
    return started;
  }

  static final class WriteFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private WriteFailure(IOException cause) {
      super("Cannot write the result: " + cause.getMessage(), cause);
    }

    /** Whether the reader has had enough, as {@code head} does. */
    boolean isClosedPipe() {
      return String.valueOf(getMessage()).contains("Broken pipe");
    }
  }
}
