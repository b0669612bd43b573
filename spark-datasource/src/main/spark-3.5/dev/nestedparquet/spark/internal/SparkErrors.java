package dev.nestedparquet.spark.internal;

import java.io.FileNotFoundException;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.errors.QueryExecutionErrors;
import org.jspecify.annotations.Nullable;

/** The errors of Spark 3.5 that we raise or look for. */
public final class SparkErrors {
  private SparkErrors() {}

  public static Throwable missingFile(String path, Exception cause) {
    return QueryExecutionErrors.readCurrentFileNotFoundError(
            new FileNotFoundException(cause.getMessage()))
        .initCause(cause);
  }

  public static Throwable mismatchedColumn(String path, Exception cause) {
    return QueryExecutionErrors.unsupportedSchemaColumnConvertError(
        path, "(see the cause)", "another type", "this one", cause);
  }

  /** The name of an error's kind, if it has one. */
  public static @Nullable String condition(SparkThrowable error) {
    return error.getErrorClass();
  }
}
