package dev.nestedparquet.jmh;

import dev.nestedparquet.bridge.Result;
import dev.nestedparquet.nrc.Type;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Consumes a result in the executors by reading every value, and sums it up: the rows of each
 * level, and a total of each column. Row order has no effect, and a nested result has the same
 * digest as its shredded form.
 */
final class Digest implements Serializable {
  private static final long serialVersionUID = 1;

  private final String path;
  private final DataType type;
  private final Digest[] parts;
  private long count;
  private long hashes;
  private double reals;

  private Digest(String path, DataType type) {
    this.path = path;
    this.type = type;
    if (type instanceof StructType struct) {
      parts =
          List.of(struct.fields()).stream()
              .map((StructField field) -> new Digest(join(path, field.name()), field.dataType()))
              .toArray(Digest[]::new);
    } else if (type instanceof ArrayType array) {
      parts = new Digest[] {new Digest(path, array.elementType())};
    } else if (type instanceof MapType map) {
      parts =
          new Digest[] {
            new Digest(join(path, "key"), DataTypes.createArrayType(map.keyType())),
            new Digest(join(path, "value"), DataTypes.createArrayType(map.valueType()))
          };
    } else {
      parts = new Digest[0];
    }
  }

  static Answer of(Dataset<Row> rows) {
    Map<String, List<Object>> totals = new TreeMap<>();
    consume("", rows).report(totals);
    return Answer.of(List.copyOf(totals.values()));
  }

  /** Takes each row whole, as a shuffle would, but only counts them. */
  static Answer countOf(Dataset<Row> rows) {
    StructType schema = rows.schema();
    List<Long> counts =
        inPartitions(rows, partition -> List.of(count(schema, partition)).iterator());
    return Answer.of(List.of(List.of(counts.stream().mapToLong(Long::longValue).sum())));
  }

  /** Labels are read too, but are no part of the answer. */
  static Answer ofShredded(Result result) {
    Map<String, List<Object>> totals = new TreeMap<>();
    result.shredded().forEach((path, rows) -> consume(path, rows).report(totals));
    Set<String> data = new HashSet<>();
    names("", result.type(), data);
    totals.keySet().retainAll(data);
    return Answer.of(List.copyOf(totals.values()));
  }

  private static void names(String path, Type type, Set<String> names) {
    if (type instanceof Type.Bag bag) {
      names(path, bag.element(), names);
    } else if (type instanceof Type.Tuple tuple) {
      names.add(rowsOf(path));
      tuple.fields().forEach(field -> names(join(path, field.name()), field.type(), names));
    } else {
      names.add(path);
    }
  }

  private static Digest consume(String path, Dataset<Row> rows) {
    StructType schema = rows.schema();
    List<Digest> partitions =
        inPartitions(rows, partition -> List.of(read(path, schema, partition)).iterator());
    Digest total = new Digest(path, schema);
    partitions.forEach(total::merge);
    return total;
  }

  private static <T> List<T> inPartitions(
      Dataset<Row> rows, FlatMapFunction<Iterator<InternalRow>, T> task) {
    QueryExecution execution = rows.queryExecution();
    return SQLExecution.withNewExecutionId(
        execution,
        Option.empty(),
        () -> execution.toRdd().toJavaRDD().mapPartitions(task).collect());
  }

  private static long count(StructType schema, Iterator<InternalRow> rows) {
    UnsafeProjection copy = UnsafeProjection.create(schema);
    long count = 0;
    for (; rows.hasNext(); count++) {
      InternalRow row = rows.next();
      if (!(row instanceof UnsafeRow)) {
        copy.apply(row);
      }
    }
    return count;
  }

  private static Digest read(String path, StructType schema, Iterator<InternalRow> rows) {
    Digest digest = new Digest(path, schema);
    rows.forEachRemaining(digest::add);
    return digest;
  }

  private void add(@Nullable Object value) {
    if (value == null) {
      return;
    }
    count++;
    if (value instanceof InternalRow row) {
      for (int i = 0; i < parts.length; i++) {
        parts[i].add(row.isNullAt(i) ? null : row.get(i, parts[i].type));
      }
    } else if (value instanceof ArrayData array) {
      for (int i = 0; i < array.numElements(); i++) {
        parts[0].add(array.isNullAt(i) ? null : array.get(i, parts[0].type));
      }
    } else if (value instanceof MapData map) {
      parts[0].add(map.keyArray());
      parts[1].add(map.valueArray());
    } else if (value instanceof Double || value instanceof Float) {
      reals += Math.abs(((Number) value).doubleValue());
    } else {
      hashes += value instanceof Number whole ? whole.longValue() : value.hashCode();
    }
  }

  private void merge(Digest other) {
    count += other.count;
    hashes += other.hashes;
    reals += other.reals;
    for (int i = 0; i < parts.length; i++) {
      parts[i].merge(other.parts[i]);
    }
  }

  private void report(Map<String, List<Object>> totals) {
    if (!(type instanceof ArrayType)) {
      String name = type instanceof StructType ? rowsOf(path) : path;
      // Two columns of a query may have one name.
      while (totals.containsKey(name) && !(type instanceof StructType)) {
        name += "'";
      }
      totals.put(name, List.of(name, count, hashes, reals));
    }
    for (Digest part : parts) {
      part.report(totals);
    }
  }

  private static String rowsOf(String path) {
    return join(path, "*");
  }

  private static String join(String path, String name) {
    return path.isEmpty() ? name : path + "." + name;
  }
}
