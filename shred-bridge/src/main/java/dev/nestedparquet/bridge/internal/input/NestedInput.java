package dev.nestedparquet.bridge.internal.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.xxhash64;

import dev.nestedparquet.bridge.internal.catalyst.Conformance;
import dev.nestedparquet.bridge.internal.catalyst.LanguageTypes;
import dev.nestedparquet.bridge.internal.catalyst.Translated;
import dev.nestedparquet.bridge.internal.local.Localities;
import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.internal.flat.Plan;
import dev.nestedparquet.nrc.internal.shred.Layout;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;

/**
 * Rows with Spark's own nested columns.
 *
 * @param rows the columns, followed by two numbers that identify the row
 */
record NestedInput(Type.Bag type, Supplier<Dataset<Row>> rows) implements Input {
  /** Parquet files through Spark's reader. A row's id is its file and its index there. */
  static Input ofFiles(Dataset<Row> rows) {
    Column file = rows.metadataColumn("_metadata");
    return new NestedInput(
        LanguageTypes.bagOf(rows.schema()),
        () ->
            rows.select(
                col("*"), xxhash64(file.getField("file_path")), file.getField("row_index")));
  }

  /**
   * Any rows. A row's id is its hash, and its rank among the rows with that hash. Only equal rows
   * can trade ranks, so a retried task gives each label the same content. Spark drops the ranking
   * from plans that need no labels.
   */
  static Input byValue(Dataset<Row> rows) {
    return new NestedInput(
        LanguageTypes.bagOf(rows.schema()),
        () -> {
          Dataset<Row> plain = Conformance.conformed(rows);
          Column[] all =
              Arrays.stream(plain.columns()).map(name -> col(name)).toArray(Column[]::new);
          return plain
              .withColumn("hash", xxhash64(all))
              .withColumn("rank", row_number().over(Window.partitionBy("hash").orderBy(all)));
        });
  }

  @Override
  public Layout layout() {
    return new Layout.Nested();
  }

  @Override
  public Translated read(Plan leaf, Localities localities) {
    return Translated.of((Plan.Table) leaf, rows.get());
  }
}
