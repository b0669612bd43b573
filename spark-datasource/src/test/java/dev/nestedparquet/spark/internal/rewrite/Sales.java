package dev.nestedparquet.spark.internal.rewrite;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Generated tables with more rows and groups than a batch holds, and nulls everywhere. */
final class Sales {
  /** The view {@code sales}, with each of its items as {@code i}. */
  static final String ITEMS = " FROM sales LATERAL VIEW OUTER explode(items) AS i";

  private static final String ROWS =
      """
   SELECT id, nullif(int(id % 40), 7) AS shop, concat('c', nullif(id % 300, 11)) AS customer,
     IF(id % 9 = 0, NULL, named_struct('zone', nullif(id % 3, 2), 'path', slice(array(1, NULL), 1, int(id % 3)))) AS place,
     transform(slice(sequence(1, 4), 1, int(id % 5)), n -> named_struct(
       'product', nullif(pmod(hash(id, n), 700), 3),
       'name', concat('p', nullif(pmod(hash(n, id), 25), 4)),
       'price', CAST(pmod(hash(id + n), 5000) / 100 AS DECIMAL(9, 2)),
       'weight', element_at(array(0D, -0D, double('NaN'), 1.5D, NULL), int(1 + (id + n) % 5)))) AS items
   FROM range(0, 3000, 1, 3)
   """;

  private Sales() {}

  static void register(SparkSession spark, Path folder) {
    register(spark, folder, "sales", ROWS);
  }

  static void register(SparkSession spark, Path folder, String name, String rows) {
    String path = folder.resolve(name).toString();
    spark.sql(rows).write().parquet(path);
    spark.read().parquet(path).createOrReplaceTempView(name);
  }
}
