package dev.nestedparquet.jmh;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;

/**
 * Sums up a flat result in a way that Spark, DuckDB and Arrow share: its number of rows, and a
 * total of each column, in which a text counts as its length.
 */
final class ResultTotals {
  private final List<Number> columns = new ArrayList<>();
  private long rows;

  /**
   * The totals of a query, given a number for each of its columns, such as {@code length(name)}.
   */
  static String sql(String query, List<String> measures) {
    return measures.stream()
        .map("coalesce(sum(%s), 0)"::formatted)
        .collect(joining(", ", "SELECT count(*), ", " FROM (" + query + ")"));
  }

  /** The totals, followed by a hash of all rows that does not depend on their order. */
  static Answer withHash(Answer totals, Answer rows) {
    // Plain hash codes would add up to the same if two rows traded a value.
    long hash =
        rows.rows().stream()
            .mapToLong(row -> new SplittableRandom(row.hashCode()).nextLong())
            .sum();
    return Answer.of(List.of(totals.rows().get(0), List.of(hash)));
  }

  /** Adds all rows of the reader. */
  void add(ArrowReader reader) throws IOException {
    VectorSchemaRoot batch = reader.getVectorSchemaRoot();
    List<FieldVector> vectors = batch.getFieldVectors();
    if (columns.isEmpty()) {
      vectors.forEach(vector -> columns.add(plus(0, vector)));
    }
    while (reader.loadNextBatch()) {
      rows += batch.getRowCount();
      for (int column = 0; column < vectors.size(); column++) {
        columns.set(column, plus(columns.get(column), vectors.get(column)));
      }
    }
  }

  Answer answer() {
    List<Number> row = new ArrayList<>(List.of(rows));
    row.addAll(columns);
    return Answer.of(List.of(row));
  }

  private static Number plus(Number total, FieldVector vector) {
    if (vector instanceof Float8Vector reals) {
      double sum = total.doubleValue();
      for (int index = 0; index < vector.getValueCount(); index++) {
        sum += reals.isNull(index) ? 0 : reals.get(index);
      }
      return sum;
    }
    long sum = total.longValue();
    for (int index = 0; index < vector.getValueCount(); index++) {
      if (!vector.isNull(index)) {
        sum +=
            vector instanceof VarCharVector texts
                ? texts.getValueLength(index)
                : ((BaseIntVector) vector).getValueAsLong(index);
      }
    }
    return sum;
  }
}
