package dev.nestedparquet.spark;

import java.io.StringWriter;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;

/** Catches what a logger warns of. */
final class Warnings {
  private Warnings() {}

  static String of(String loggerName, Runnable action) {
    StringWriter text = new StringWriter();
    WriterAppender appender = WriterAppender.newBuilder().setName("test").setTarget(text).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger(loggerName);
    logger.addAppender(appender);
    logger.setAdditive(false);
    logger.setLevel(Level.WARN);
    try {
      action.run();
    } finally {
      logger.removeAppender(appender);
    }
    return text.toString();
  }
}
