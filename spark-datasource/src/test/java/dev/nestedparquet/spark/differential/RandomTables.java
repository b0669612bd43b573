package dev.nestedparquet.spark.differential;

import dev.nestedparquet.jointree.testing.FileWriter;
import dev.nestedparquet.jointree.testing.RandomFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Writes a table of a random schema that has an {@code id} and a list {@code items}. */
final class RandomTables {
  private RandomTables() {}

  /** In any layout of lists, with tiny pages that may end inside a record. */
  static String foreign(Draws draws, Path folder) throws IOException {
    FileWriter.Pages pages = draws.pick(List.of(FileWriter.Pages.values()));
    return RandomFiles.write(draws.random, folder.resolve("foreign"), pages).folder().toString();
  }

  /** As Spark writes it: with more types, in partitions of many files and row groups. */
  static String partitioned(Draws draws, SparkSession spark, Path folder) throws IOException {
    Dataset<Row> rows = spark.read().parquet(foreign(draws, folder));
    String path = folder.resolve("partitioned").toString();
    rows.select(
            Stream.of(rows.schema().fields())
                .map(
                    field -> rows.col(field.name()).try_cast(retype(draws, field)).as(field.name()))
                .toArray(Column[]::new))
        .withColumn("p", functions.expr("nullif(id % 4, 3)"))
        .write()
        .partitionBy("p")
        .option("maxRecordsPerFile", 25)
        .option("parquet.block.row.count.limit", 9)
        .option("parquet.page.row.count.limit", 4)
        .option("parquet.page.size.row.check.min", 1)
        .parquet(path);
    return path;
  }

  private static DataType retype(Draws draws, StructField field) {
    return field.name().equals("id") ? field.dataType() : retype(draws, field.dataType());
  }

  private static DataType retype(Draws draws, DataType type) {
    if (type instanceof StructType struct) {
      return new StructType(
          Stream.of(struct.fields())
              .map(field -> DataTypes.createStructField(field.name(), retype(draws, field), true))
              .toArray(StructField[]::new));
    } else if (type instanceof ArrayType array) {
      return DataTypes.createArrayType(retype(draws, array.elementType()));
    } else if (type instanceof MapType map) {
      return DataTypes.createMapType(map.keyType(), retype(draws, map.valueType()));
    }
    return DataType.fromDDL(
        switch (type.typeName()) {
          case "integer" -> draws.pick("int", "tinyint", "smallint", "decimal(9, 0)");
          case "long" -> draws.pick("bigint", "timestamp", "decimal(20, 0)");
          case "string" -> draws.pick("string", "string", "string", "binary");
          case "boolean" -> "boolean";
          default -> draws.pick(type.sql(), "decimal(12, 3)", "decimal(18, 2)", "decimal(38, 10)");
        });
  }
}
