package dev.nestedparquet.spark.internal;

import dev.nestedparquet.schema.NestedParquetException;
import java.io.Serializable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Spark's {@code ignoreCorruptFiles} and {@code ignoreMissingFiles}. */
public record Tolerance(boolean corrupt, boolean missing) implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(Tolerance.class);

  /**
   * Whether a failure is of a kind to pass over. If so, it is logged. As in Spark, a file that does
   * not fit the schema counts as corrupt. A sound file that we failed to read never does, since its
   * rows would be lost.
   */
  boolean forgives(NestedParquetException failure) {
    boolean forgiven =
        switch (failure.code()) {
          case CORRUPT_FILE, SCHEMA_MISMATCH -> corrupt;
          case MISSING_FILE -> missing;
          case INVALID_REQUEST,
              ALREADY_EXISTS,
              INVALID_VALUE,
              UNSUPPORTED,
              LIMIT_EXCEEDED,
              CHANGED_FILE,
              IO_FAILURE,
              INTERRUPTED ->
              false;
        };
    if (forgiven) {
      LOG.warn("The rest of a file is passed over. {}", failure.getMessage());
    }
    return forgiven;
  }
}
