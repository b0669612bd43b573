package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TimeMicroVector;
import org.apache.arrow.vector.TimeNanoVector;
import org.apache.arrow.vector.TimeStampMicroTZVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/** Prints the batches of the embedded API. */
final class ArrowResults {
  private ArrowResults() {}

  static void print(ArrowReader reader, Format format, Output out) throws IOException {
    VectorSchemaRoot batch = reader.getVectorSchemaRoot();
    RowPrinter printer = format.printer(columns(batch.getSchema().getFields()), out);
    IntFunction<Map<String, ?>> rows = structs(batch.getFieldVectors());
    while (reader.loadNextBatch()) {
      for (int row = 0; row < batch.getRowCount(); row++) {
        printer.print(rows.apply(row));
      }
    }
    printer.finish();
  }

  private static List<ResultColumn> columns(List<Field> fields) {
    return ResultColumn.of(fields, Field::getName, field -> columns(field.getChildren()));
  }

  private static IntFunction<Map<String, ?>> structs(List<FieldVector> vectors) {
    List<String> names = ResultColumn.distinct(vectors.stream().map(FieldVector::getName).toList());
    List<IntFunction<?>> values =
        vectors.stream().<IntFunction<?>>map(ArrowResults::values).toList();
    return row -> {
      Map<String, @Nullable Object> struct = new LinkedHashMap<>();
      for (int field = 0; field < names.size(); field++) {
        struct.put(
            names.get(field), vectors.get(field).isNull(row) ? null : values.get(field).apply(row));
      }
      return struct;
    };
  }

  /** Reads the values that are not null. */
  private static IntFunction<?> values(FieldVector vector) {
    if (vector instanceof StructVector struct) {
      return structs(struct.getChildrenFromFields());
    } else if (vector instanceof VarCharVector strings) {
      return row -> new String(strings.get(row), UTF_8);
    } else if (vector instanceof DateDayVector days) {
      return row -> LocalDate.ofEpochDay(days.get(row));
    } else if (vector instanceof TimeMicroVector micros) {
      return row -> LocalTime.MIDNIGHT.plus(micros.get(row), ChronoUnit.MICROS);
    } else if (vector instanceof TimeNanoVector nanos) {
      return row -> LocalTime.MIDNIGHT.plusNanos(nanos.get(row));
    } else if (vector instanceof TimeStampMicroTZVector micros) {
      return row -> Instant.EPOCH.plus(micros.get(row), ChronoUnit.MICROS);
    }
    return vector::getObject;
  }
}
