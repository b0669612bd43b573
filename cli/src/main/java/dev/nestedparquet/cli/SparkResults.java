package dev.nestedparquet.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Prints Spark's results, holding one partition at a time. */
final class SparkResults {
  private SparkResults() {}

  static void print(Dataset<Row> result, Format format, Output out) {
    RowPrinter printer = format.printer(columns(result.schema()), out);
    Function<Row, Map<String, ?>> rows = structs(result.schema());
    result.toLocalIterator().forEachRemaining(row -> printer.print(rows.apply(row)));
    printer.finish();
  }

  private static List<ResultColumn> columns(DataType type) {
    return type instanceof StructType struct
        ? ResultColumn.of(
            List.of(struct.fields()), StructField::name, field -> columns(field.dataType()))
        : List.of();
  }

  /** Gives each row as a map of the values that {@link Values} knows. */
  static Function<Row, Map<String, ?>> structs(StructType type) {
    List<String> names = ResultColumn.distinct(List.of(type.fieldNames()));
    List<Converter> fields =
        List.of(type.fields()).stream().map(field -> converter(field.dataType())).toList();
    return row -> {
      Map<String, @Nullable Object> struct = new LinkedHashMap<>();
      for (int field = 0; field < names.size(); field++) {
        struct.put(names.get(field), fields.get(field).orNull(row.get(field)));
      }
      return struct;
    };
  }

  private static Converter converter(DataType type) {
    if (type instanceof StructType struct) {
      Function<Row, Map<String, ?>> structs = structs(struct);
      return value -> structs.apply((Row) value);
    }
    if (type instanceof ArrayType array) {
      Converter element = converter(array.elementType());
      return value -> {
        List<@Nullable Object> list = new ArrayList<>();
        CollectionConverters.asJava((scala.collection.Seq<?>) value)
            .forEach(item -> list.add(element.orNull(item)));
        return list;
      };
    }
    if (type instanceof MapType map) {
      Converter keys = converter(map.keyType());
      Converter values = converter(map.valueType());
      return value -> {
        Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
        CollectionConverters.asJava((scala.collection.Map<?, ?>) value)
            .forEach((key, item) -> entries.put(keys.apply(key), values.orNull(item)));
        return entries;
      };
    }
    return value -> value;
  }

  /** Turns one of Spark's values into one that {@link Values} knows. */
  private interface Converter extends UnaryOperator<Object> {
    default @Nullable Object orNull(@Nullable Object value) {
      return value == null ? null : apply(value);
    }
  }
}
