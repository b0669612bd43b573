package dev.nestedparquet.spark.internal.exec;

import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.spark.internal.SparkErrors;
import org.apache.spark.SparkUpgradeException;
import org.apache.spark.sql.errors.QueryExecutionErrors;

/** Our failures to read a file, as the errors that a job on Spark's own reader may catch. */
final class SparkFailures {
  private SparkFailures() {}

  /** Throws Spark's error, which Java would have to declare, and has ours as its cause. */
  static RuntimeException ofFile(String path, NestedParquetException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SparkUpgradeException ancientDate) {
        return ancientDate;
      }
    }
    return throwUndeclared(
        switch (failure.code()) {
          case MISSING_FILE -> SparkErrors.missingFile(path, failure);
          case SCHEMA_MISMATCH -> SparkErrors.mismatchedColumn(path, failure);
          case INTERRUPTED -> failure;
          default -> QueryExecutionErrors.cannotReadFilesError(failure, path);
        });
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> RuntimeException throwUndeclared(Throwable error) throws E {
    throw (E) error;
  }
}
