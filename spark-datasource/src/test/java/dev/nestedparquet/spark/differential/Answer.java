package dev.nestedparquet.spark.differential;

import dev.nestedparquet.spark.internal.Scala;
import dev.nestedparquet.spark.internal.SparkErrors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkThrowable;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/** What came of running a query. */
sealed interface Answer {
  /** The rows are sorted, unless the query sees their order; then each names its partition. */
  record Rows(Dataset<Row> frame, List<String> rows, long calls) implements Answer {}

  record Failure(String errorClass, Exception cause) implements Answer {}

  static Answer of(RandomQuery query, SparkSession spark) {
    UserFunctions.takeCalls();
    try {
      Dataset<Row> frame = query.on(spark);
      List<String> rows =
          query.kind() == RandomQuery.Kind.OBSERVER
              ? byPartition(frame)
              : frame.collectAsList().stream()
                  .map(row -> text(row, query.sums()))
                  .sorted()
                  .toList();
      return new Rows(frame, rows, UserFunctions.takeCalls());
    } catch (Exception failure) {
      return new Failure(errorClass(failure), failure);
    } finally {
      spark.catalog().clearCache();
    }
  }

  private static List<String> byPartition(Dataset<Row> frame) {
    return frame
        .javaRDD()
        .map(row -> TaskContext.getPartitionId() + ": " + text(row, false))
        .collect();
  }

  /** The outermost one, leaving out what only reports that stages have failed. */
  private static String errorClass(Throwable failure) {
    String own = failure instanceof SparkThrowable spark ? SparkErrors.condition(spark) : null;
    if (failure.getCause() != null && (own == null || own.startsWith("_LEGACY"))) {
      return errorClass(failure.getCause());
    }
    return own == null ? failure.getClass().getName() : own;
  }

  /** The last digits of a floating-point sum, and the sign of a least zero, depend on the order. */
  private static String text(Object value, boolean rounded) {
    if (value instanceof Row row) {
      return "row" + text(row.toSeq(), rounded);
    } else if (value instanceof Tuple2<?, ?> entry) {
      return text(entry._1(), rounded) + " -> " + text(entry._2(), rounded);
    } else if (value instanceof scala.collection.Iterable<?> items) {
      return Scala.list(items.toList()).stream()
          .map(item -> text(item, rounded))
          .toList()
          .toString();
    } else if (rounded && (value instanceof Double || value instanceof Float)) {
      double number = ((Number) value).doubleValue();
      return String.format(Locale.ROOT, "%.8e", Math.abs(number) < 1e-9 ? 0 : number * Math.E);
    }
    return value instanceof byte[] bytes
        ? Arrays.toString(bytes)
        : value instanceof String ? "'" + value + "'" : String.valueOf(value);
  }
}
