package dev.nestedparquet.jointree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jointree.internal.join.ScanContext;
import dev.nestedparquet.jointree.internal.join.ScanSettings;
import dev.nestedparquet.jointree.internal.plan.ScanPlan;
import dev.nestedparquet.jointree.internal.split.PinnedFiles;
import dev.nestedparquet.jointree.internal.split.Split;
import dev.nestedparquet.jointree.internal.split.SplitPlanner;
import dev.nestedparquet.jointree.internal.split.SplitReader;
import dev.nestedparquet.jointree.internal.split.SplitSizes;
import dev.nestedparquet.scan.internal.page.ScanMetrics;
import dev.nestedparquet.scan.internal.vector.BatchReader;
import dev.nestedparquet.scan.internal.vector.Vector;
import dev.nestedparquet.schema.FieldType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.util.Text;

/** Runs scans and queries into lists of plain Java values. */
final class Scans {
  static final SplitSizes ONE_SPLIT = new SplitSizes(1, Long.MAX_VALUE, Long.MAX_VALUE);

  private Scans() {}

  record Result(List<List<Object>> rows, ScanMetrics metrics) {}

  static Result run(PinnedFiles files, ScanPlan plan, SplitSizes sizes, ScanSettings settings) {
    Result result = new Result(new ArrayList<>(), new ScanMetrics());
    int width =
        plan.aggregation() == null
            ? plan.outputs().size()
            : plan.aggregation().resultTypes().size();
    for (Split split : SplitPlanner.plan(files, sizes)) {
      ScanContext context = ScanContext.of(plan, settings, split.id(), () -> {});
      try (BatchReader reader = SplitReader.open(split, context, files.opener(), files.types())) {
        for (int count = reader.next(); count > 0; count = reader.next()) {
          for (int i = 0; i < count; i++) {
            int row = i;
            result.rows.add(
                IntStream.range(0, width)
                    .mapToObj(column -> value(reader.column(column), row))
                    .toList());
          }
        }
      }
      for (ScanMetrics.Counter counter : ScanMetrics.Counter.values()) {
        result.metrics.add(counter, context.metrics().value(counter));
      }
    }
    return result;
  }

  static Object value(Vector vector, int row) {
    long bits = vector.values()[row];
    if (vector.nulls()[row]) {
      assertThat(vector.mayHaveNulls()).isTrue();
      if (vector.fieldType() instanceof FieldType.Struct struct) {
        for (int i = 0; i < struct.fields().size(); i++) {
          assertThat(value(vector.field(i), row)).as("a field of a null struct").isNull();
        }
      } else if (vector.fieldType() instanceof FieldType.Repeated) {
        assertThat(Vector.length(bits)).as("the length of a null list").isZero();
      }
      return null;
    }
    if (vector.fieldType() instanceof FieldType.Struct struct) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < struct.fields().size(); i++) {
        fields.put(struct.fields().get(i).name(), value(vector.field(i), row));
      }
      return fields;
    }
    if (vector.fieldType() instanceof FieldType.Repeated) {
      return IntStream.range(0, Vector.length(bits))
          .mapToObj(i -> value(vector.elements(), Vector.start(bits) + i))
          .toList();
    }
    return switch (vector.type().kind()) {
      case BOOLEAN -> bits == 1;
      case INT -> (int) bits;
      case FLOAT -> (float) Double.longBitsToDouble(bits);
      case DOUBLE -> Double.longBitsToDouble(bits);
      case DECIMAL -> vector.decimal(row);
      case STRING -> new String(vector.copyOfBytes(row), StandardCharsets.UTF_8);
      case BINARY -> HexFormat.of().formatHex(vector.copyOfBytes(row));
      default -> bits;
    };
  }

  /** Closing the allocator fails if the reader leaked memory. */
  static List<List<Object>> rows(Query query) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = query.read(allocator)) {
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      while (reader.loadNextBatch()) {
        for (int i = 0; i < root.getRowCount(); i++) {
          int row = i;
          rows.add(
              root.getFieldVectors().stream().map(vector -> plain(vector.getObject(row))).toList());
        }
      }
    }
    return rows;
  }

  private static Object plain(Object value) {
    if (value instanceof Map<?, ?> struct) {
      Map<Object, Object> fields = new LinkedHashMap<>();
      struct.forEach((name, field) -> fields.put(name, plain(field)));
      return fields;
    }
    return value instanceof Text ? value.toString() : value;
  }

  static List<String> sorted(List<List<Object>> rows) {
    return rows.stream().map(Object::toString).sorted().toList();
  }
}
