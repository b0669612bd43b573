package dev.nestedparquet.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nestedparquet.jointree.internal.arrow.ResultReader;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TimeMicroVector;
import org.apache.arrow.vector.TimeNanoVector;
import org.apache.arrow.vector.TimeStampMicroTZVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/** Prints the batches of the embedded API. */
final class ArrowResults {
  private ArrowResults() {}

  static void print(ArrowReader reader, Format format, Output out, Progress progress)
      throws IOException {
    VectorSchemaRoot batch = reader.getVectorSchemaRoot();
    RowPrinter printer = format.printer(columns(batch.getSchema().getFields()), out);
    IntFunction<Map<String, ?>> rows = structs(batch.getFieldVectors());
    AtomicLong printed = new AtomicLong();
    progress.show(() -> status(reader, printed.get()));
    while (reader.loadNextBatch()) {
      for (int row = 0; row < batch.getRowCount(); row++) {
        printer.print(rows.apply(row));
      }
      printed.addAndGet(batch.getRowCount());
    }
    printer.finish();
  }

  private static String status(ArrowReader reader, long rows) {
    String splits =
        reader instanceof ResultReader result
            ? result.splitsRead() + " of " + result.splitCount() + " splits read, "
            : "";
    return String.format(Locale.ROOT, "%s%,d rows so far", splits, rows);
  }

  private static List<ResultColumn> columns(List<Field> fields) {
    return ResultColumn.of(
        fields,
        Field::getName,
        field ->
            field.getType() instanceof ArrowType.Struct ? columns(field.getChildren()) : List.of());
  }

  private static IntFunction<Map<String, ?>> structs(List<FieldVector> vectors) {
    List<String> names = ResultColumn.distinct(vectors.stream().map(FieldVector::getName).toList());
    List<Reader> values = vectors.stream().map(ArrowResults::valuesOrNulls).toList();
    return row -> {
      Map<String, @Nullable Object> struct = new LinkedHashMap<>();
      for (int field = 0; field < names.size(); field++) {
        struct.put(names.get(field), values.get(field).at(row));
      }
      return struct;
    };
  }

  private static IntFunction<?> lists(ListVector lists) {
    Reader elements = valuesOrNulls(lists.getDataVector());
    return row -> {
      List<@Nullable Object> list = new ArrayList<>();
      for (int at = lists.getElementStartIndex(row); at < lists.getElementEndIndex(row); at++) {
        list.add(elements.at(at));
      }
      return list;
    };
  }

  private static IntFunction<?> maps(MapVector maps) {
    List<FieldVector> entries = maps.getDataVector().getChildrenFromFields();
    IntFunction<?> keys = values(entries.get(0));
    Reader values = valuesOrNulls(entries.get(1));
    return row -> {
      Map<Object, @Nullable Object> map = new LinkedHashMap<>();
      for (int at = maps.getElementStartIndex(row); at < maps.getElementEndIndex(row); at++) {
        map.put(keys.apply(at), values.at(at));
      }
      return map;
    };
  }

  private static Reader valuesOrNulls(FieldVector vector) {
    IntFunction<?> values = values(vector);
    return index -> vector.isNull(index) ? null : values.apply(index);
  }

  /** Reads the values that are not null. */
  private static IntFunction<?> values(FieldVector vector) {
    if (vector instanceof StructVector struct) {
      return structs(struct.getChildrenFromFields());
    } else if (vector instanceof MapVector maps) {
      return maps(maps);
    } else if (vector instanceof ListVector lists) {
      return lists(lists);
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

  private interface Reader {
    @Nullable Object at(int index);
  }
}
