package dev.nestedparquet.spark.internal;

import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.errors.QueryExecutionErrors;
import org.jspecify.annotations.Nullable;

/** The errors of Spark 4 that we raise or look for. */
public final class SparkErrors {
  private SparkErrors() {}

  public static Throwable missingFile(String path, Exception cause) {
    return QueryExecutionErrors.fileNotExistError(path, cause);
  }

  public static Throwable mismatchedColumn(String path, Exception cause) {
    return QueryExecutionErrors.parquetColumnDataTypeMismatchError(
        path, "(see the cause)", "another type", "this one", cause);
  }

  /** The name of an error's kind, if it has one. */
  public static @Nullable String condition(SparkThrowable error) {
    return error.getCondition();
  }
}
