package dev.nestedparquet.cli;

import java.io.PrintWriter;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Prints the embedded API's warnings like npq's own messages, until it is closed. */
final class Warnings extends Handler {
  private final Logger logger = Logger.getLogger("dev.nestedparquet");
  private final PrintWriter err;

  Warnings(PrintWriter err) {
    this.err = err;
    logger.setUseParentHandlers(false);
    logger.addHandler(this);
  }

  @Override
  public void publish(LogRecord warning) {
    err.println("npq: warning: " + warning.getMessage());
  }

  @Override
  public void flush() {
    err.flush();
  }

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
  }
}
