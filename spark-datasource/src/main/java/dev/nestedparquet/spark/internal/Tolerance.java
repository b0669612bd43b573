package dev.nestedparquet.spark.internal;

import dev.nestedparquet.schema.NestedParquetException;
import java.io.FileNotFoundException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.security.AccessControlException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Spark's {@code ignoreCorruptFiles} and {@code ignoreMissingFiles}. */
public record Tolerance(boolean corrupt, boolean missing) implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(Tolerance.class);

  /** Whether a failure is of a kind to pass over. If so, it is logged. */
  boolean forgives(NestedParquetException failure) {
    boolean forgiven = corrupt;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof FileNotFoundException || cause instanceof NoSuchFileException) {
        forgiven = missing;
      } else if (saysNothingOfTheFile(cause)) {
        return false;
      }
    }
    if (forgiven) {
      LOG.warn("The rest of a file is passed over. {}", failure.getMessage());
    }
    return forgiven;
  }

  private static boolean saysNothingOfTheFile(Throwable cause) {
    return cause instanceof AccessControlException
        || cause instanceof AccessDeniedException
        || cause instanceof InterruptedIOException
        || cause instanceof ClosedByInterruptException
        || cause instanceof BlockMissingException;
  }
}
