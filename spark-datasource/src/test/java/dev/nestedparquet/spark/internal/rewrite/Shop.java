package dev.nestedparquet.spark.internal.rewrite;

import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A small table with a null, an empty list and a null element at each level. */
final class Shop {
  static final String SCHEMA =
      "id INT, name STRING, day INT, tags ARRAY<INT>, prices MAP<STRING, DOUBLE>,"
          + " orders ARRAY<STRUCT<no: INT, note: STRING, items: ARRAY<STRUCT<qty: INT, sku: STRING>>>>";

  private static final String RECORDS =
      """
      {"id":1,"name":"a","day":1,"tags":[1,2,null],"prices":{"x":1.5,"y":null},"orders":[\
      {"no":10,"note":"true","items":[{"qty":2,"sku":"p"},{"qty":0,"sku":"q"},null]},\
      {"no":11,"items":[]},null,{}]}
      {"id":2,"name":"b","day":1,"tags":[],"prices":{},"orders":[]}
      {"id":3,"day":2}
      {"id":4,"name":"d","day":2,"tags":[null],"orders":[{"no":40,"note":"false","items":[{"qty":5}]}]}
      {"id":5,"name":"e","day":3,"tags":[2,0],"prices":{"z":0.0},"orders":[{"no":50}]}
      """;

  private Shop() {}

  static Dataset<Row> rows(SparkSession spark) {
    return spark
        .read()
        .schema(SCHEMA)
        .json(spark.createDataset(RECORDS.lines().toList(), Encoders.STRING()))
        .coalesce(1);
  }

  /** Writes the table, and names it {@code shop}. */
  static String register(SparkSession spark, Path folder) {
    String path = folder.resolve("shop").toString();
    rows(spark).write().parquet(path);
    spark.read().parquet(path).createOrReplaceTempView("shop");
    return path;
  }
}
