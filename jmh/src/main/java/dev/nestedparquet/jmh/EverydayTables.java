package dev.nestedparquet.jmh;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jmh.Data.Input;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * TPC-H as Spark writes it. {@code customers} has the lists {@code c_orders} and {@code
 * o_lineitems}, and lies in two files. {@code customers_decimal} is the same with decimal(15,2) for
 * each double. {@code part} and {@code nation} are flat, and one file each.
 */
final class EverydayTables {
  private static final Map<String, String> LIST_NAMES =
      Map.of("orders", "c_orders", "lineitems", "o_lineitems");
  private static final int CUSTOMERS_AT_SCALE_ONE = 150_000;

  private EverydayTables() {}

  static List<SparkTable> all(Data data) {
    return List.of(
        customers(data, "customers", DataTypes.DoubleType),
        decimalCustomers(data),
        flat(data, "part"),
        flat(data, "nation"));
  }

  static SparkTable decimalCustomers(Data data) {
    return customers(data, "customers_decimal", DataTypes.createDecimalType(15, 2));
  }

  private static SparkTable customers(Data data, String name, DataType money) {
    String firstHalf = "c_custkey <= " + (long) (CUSTOMERS_AT_SCALE_ONE * data.scale() / 2);
    return table(
        name,
        data.input(Generator.TPCH_CUSTOMERS, "customers"),
        source -> {
          Dataset<Row> rows =
              source
                  .select(functions.struct("*").cast(converted(source.schema(), money)).as("row"))
                  .select("row.*");
          return rows.where(firstHalf)
              .coalesce(1)
              .union(rows.where("NOT " + firstHalf).coalesce(1));
        });
  }

  private static SparkTable flat(Data data, String name) {
    return table(name, data.input(Generator.TPCH_FLAT, name), rows -> rows.coalesce(1));
  }

  private static SparkTable table(String name, Input source, UnaryOperator<Dataset<Row>> change) {
    return new SparkTable(
        source.data().folder("everyday").resolve(name),
        List.of(source),
        spark -> change.apply(spark.read().parquet(source.file().toString())));
  }

  /** The type with its lists renamed, and with {@code money} in the place of each double. */
  private static DataType converted(DataType type, DataType money) {
    if (type instanceof ArrayType list) {
      return DataTypes.createArrayType(converted(list.elementType(), money));
    }
    if (type instanceof StructType struct) {
      StructType changed = new StructType();
      for (StructField field : struct.fields()) {
        String name = LIST_NAMES.getOrDefault(field.name(), field.name());
        changed = changed.add(name, converted(field.dataType(), money));
      }
      return changed;
    }
    return type.equals(DataTypes.DoubleType) ? money : type;
  }
}
