package dev.nestedparquet.jmh;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;

/** What a user of the embedded API does in plain Java, since it neither sorts nor regroups. */
interface Finish {
  Answer apply(ArrowReader groups) throws IOException;

  /** All rows, ordered by their text. */
  static Finish sorted() {
    return groups -> Answer.of(rows(groups).stream().sorted(byText()).toList());
  }

  /** The rows with the largest numbers in their last column. */
  static Finish top(int count) {
    Comparator<List<Object>> byLast =
        Comparator.comparingDouble(row -> -((Number) row.get(row.size() - 1)).doubleValue());
    return groups ->
        Answer.of(
            rows(groups).stream().sorted(byLast.thenComparing(byFirst())).limit(count).toList());
  }

  /** The number of rows. */
  static Finish count() {
    return groups -> {
      long count = 0;
      while (groups.loadNextBatch()) {
        count += groups.getVectorSchemaRoot().getRowCount();
      }
      return Answer.of(List.of(List.of(count)));
    };
  }

  /** The number of rows for each value of the first column. */
  static Finish countByFirst() {
    return groups -> {
      Map<Object, Long> counts = new HashMap<>();
      while (groups.loadNextBatch()) {
        FieldVector first = groups.getVectorSchemaRoot().getVector(0);
        for (int index = 0; index < first.getValueCount(); index++) {
          counts.merge(first.getObject(index), 1L, Long::sum);
        }
      }
      return Answer.of(
          counts.entrySet().stream()
              .map(count -> List.of(count.getKey(), count.getValue()))
              .sorted(byFirst())
              .toList());
    };
  }

  static List<List<Object>> rows(ArrowReader reader) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    VectorSchemaRoot batch = reader.getVectorSchemaRoot();
    while (reader.loadNextBatch()) {
      for (int index = 0; index < batch.getRowCount(); index++) {
        List<Object> row = new ArrayList<>();
        for (FieldVector column : batch.getFieldVectors()) {
          row.add(
              column instanceof DateDayVector days
                  ? LocalDate.ofEpochDay(days.get(index))
                  : column.getObject(index));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private static Comparator<List<Object>> byText() {
    return Comparator.comparing(List::toString);
  }

  private static Comparator<List<Object>> byFirst() {
    return Comparator.comparing(row -> row.get(0).toString());
  }
}
