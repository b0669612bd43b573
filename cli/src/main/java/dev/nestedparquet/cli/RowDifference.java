package dev.nestedparquet.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Whether the results with the rewrite off and on hold the same rows, in any order.
 *
 * <p>Identical rows cancel out in a shuffle, so a result may be larger than the heap. The driver
 * then pairs off what is left, since a floating-point sum depends on the order of its terms.
 *
 * @param report the lines that tell the user
 */
record RowDifference(boolean equal, List<String> report) {
  /** Stands before and after each floating-point number of a row. JSON holds it nowhere else. */
  static final String MARK = "\0";

  private static final double RELATIVE_TOLERANCE = 1e-9;
  private static final int MOST_INEXACT_ROWS = 1_000_000;
  private static final int ENOUGH_UNPAIRED = 100;
  private static final int LONGEST_SHOWN = 500;

  /** The query's rows as JSON, with their floating-point numbers marked. */
  static JavaRDD<String> texts(QueryExecution query) {
    StructType schema = query.analyzed().schema();
    return query
        .toRdd()
        .toJavaRDD()
        .mapPartitions(
            rows -> {
              var external = CatalystTypeConverters.createToScalaConverter(schema);
              Function<Row, Map<String, ?>> fields = SparkResults.structs(schema);
              return CollectionConverters.asJava(
                  CollectionConverters.asScala(rows)
                      .map(row -> Values.json(fields.apply((Row) external.apply(row)), MARK)));
            });
  }

  static RowDifference between(JavaRDD<String> off, JavaRDD<String> on) {
    return ofSurplus(
        off.mapToPair(row -> new Tuple2<>(row, 1L))
            .union(on.mapToPair(row -> new Tuple2<>(row, -1L)))
            .reduceByKey(Long::sum)
            .filter(row -> row._2() != 0)
            .take(MOST_INEXACT_ROWS + 1));
  }

  /** Takes each text with how many times more often it occurs with the rewrite off than on. */
  static RowDifference ofSurplus(List<Tuple2<String, Long>> rows) {
    if (rows.isEmpty()) {
      return new RowDifference(true, List.of("The rows are equal."));
    }
    if (rows.size() > MOST_INEXACT_ROWS) {
      String tooMany =
          String.format(
              Locale.ROOT,
              "More than %,d rows are not identical, which is too many to see whether only their"
                  + " last digits differ.",
              MOST_INEXACT_ROWS);
      return new RowDifference(false, List.of(tooMany));
    }
    Map<List<String>, List<Surplus>> alike = new HashMap<>();
    for (Tuple2<String, Long> row : rows) {
      Surplus surplus = new Surplus(row._1(), row._2());
      alike.computeIfAbsent(surplus.exactParts(), unused -> new ArrayList<>()).add(surplus);
    }
    List<Surplus> left =
        alike.values().stream().flatMap(group -> unpaired(group).stream()).toList();
    if (left.isEmpty()) {
      return new RowDifference(
          true, List.of("The rows are equal, but for the last digits of floating-point numbers."));
    }
    List<String> report = new ArrayList<>(List.of("The rows differ."));
    example(left, 1).ifPresent(row -> report.add("More often with the rewrite off: " + row));
    example(left, -1).ifPresent(row -> report.add("More often with the rewrite on:  " + row));
    return new RowDifference(false, report);
  }

  /**
   * Cancels rows whose numbers are close, and gives some of those that remain. Sorted, a row's
   * partner is near, but the search for one that has none may pass all the others.
   */
  private static List<Surplus> unpaired(List<Surplus> rows) {
    rows.sort((first, second) -> Arrays.compare(first.numbers, second.numbers));
    List<Surplus> unpaired = new ArrayList<>();
    for (int i = 0; i < rows.size() && unpaired.size() < ENOUGH_UNPAIRED; i++) {
      Surplus row = rows.get(i);
      for (int j = i + 1; j < rows.size() && row.count != 0; j++) {
        Surplus other = rows.get(j);
        if (!close(row.numbers[0], other.numbers[0])) {
          break;
        }
        row.cancelWith(other);
      }
      if (row.count != 0) {
        unpaired.add(row);
      }
    }
    return unpaired;
  }

  private static boolean close(double first, double second) {
    return Math.abs(first - second)
        <= RELATIVE_TOLERANCE * Math.max(Math.abs(first), Math.abs(second));
  }

  private static Optional<String> example(List<Surplus> rows, int sign) {
    return rows.stream()
        .filter(row -> Long.signum(row.count) == sign)
        .map(row -> row.text.replace(MARK, ""))
        .min(Comparator.naturalOrder())
        .map(
            text ->
                text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "...");
  }

  /** A row that one result has more often than the other. */
  private static final class Surplus {
    private final String text;
    private final double[] numbers;
    private long count;

    Surplus(String text, long count) {
      this.text = text;
      this.count = count;
      numbers = everyOtherPart(1).mapToDouble(Double::parseDouble).toArray();
    }

    List<String> exactParts() {
      return everyOtherPart(0).toList();
    }

    void cancelWith(Surplus other) {
      if (Long.signum(count) == -Long.signum(other.count)
          && IntStream.range(0, numbers.length)
              .allMatch(i -> close(numbers[i], other.numbers[i]))) {
        long paired = Long.signum(count) * Math.min(Math.abs(count), Math.abs(other.count));
        count -= paired;
        other.count += paired;
      }
    }

    private Stream<String> everyOtherPart(int first) {
      String[] parts = text.split(MARK, -1);
      return IntStream.iterate(first, i -> i < parts.length, i -> i + 2).mapToObj(i -> parts[i]);
    }
  }
}
