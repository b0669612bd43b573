package dev.nestedparquet.spark.differential;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * One operation on a data frame.
 *
 * @param text the operation as a program would write it
 * @param keepsOrder whether its rows come in one certain order, if those of its input do
 */
record Step(String text, boolean keepsOrder, UnaryOperator<Dataset<Row>> operation) {
  static Step select(List<String> columns) {
    return new Step(
        call("selectExpr", columns), true, rows -> rows.selectExpr(columns.toArray(String[]::new)));
  }

  static Step where(String condition) {
    return new Step(call("where", List.of(condition)), true, rows -> rows.where(condition));
  }

  /** Any query on the view {@code previous}, which stands for the input. */
  static Step sql(String query) {
    return new Step(
        call("sql", List.of(query)),
        false,
        rows -> {
          rows.createOrReplaceTempView("previous");
          return rows.sparkSession().sql(query);
        });
  }

  Step then(Step next) {
    return new Step(
        text + "\n  ." + next.text,
        keepsOrder && next.keepsOrder,
        rows -> next.operation.apply(operation.apply(rows)));
  }

  private static String call(String method, List<String> arguments) {
    return arguments.stream().collect(Collectors.joining("\",\n      \"", method + "(\"", "\")"));
  }
}
