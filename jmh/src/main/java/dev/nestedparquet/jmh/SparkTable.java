package dev.nestedparquet.jmh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/**
 * A folder of Parquet files that Spark writes, and that jobs know by the folder's name.
 *
 * @param sources the files that its rows are made from
 */
record SparkTable(Path folder, List<Generated> sources, Function<SparkSession, Dataset<Row>> rows)
    implements Generated {
  String name() {
    return folder.getFileName().toString();
  }

  /** Lists the files, infers their schema, and gives the table its name. */
  void register(SparkSession spark) {
    spark.read().parquet(folder.toString()).createOrReplaceTempView(name());
  }

  @Override
  public void generateIfMissing(Session session) throws IOException {
    if (Files.exists(folder.resolve("_SUCCESS"))) {
      return;
    }
    for (Generated source : sources) {
      source.generateIfMissing(session);
    }
    System.err.println("Generating " + folder);
    rows.apply(session.spark()).write().mode(SaveMode.Overwrite).parquet(folder.toString());
  }
}
