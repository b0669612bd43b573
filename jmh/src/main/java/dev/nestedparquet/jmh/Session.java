package dev.nestedparquet.jmh;

import dev.nestedparquet.jmh.Engine.Platform;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** An engine's Spark or DuckDB, started when it is first used. */
final class Session implements AutoCloseable {
  private final Platform platform;
  private final int threads;
  private @Nullable SparkSession spark;
  private @Nullable Connection duckDb;
  private @Nullable Path scratch;
  private int views;

  Session(Platform platform, int threads) {
    this.platform = platform;
    this.threads = threads;
  }

  int threads() {
    return threads;
  }

  SparkSession spark() {
    if (spark == null) {
      spark = startSpark();
    }
    return spark;
  }

  /** A folder that is deleted when the JVM ends. */
  Path scratch() {
    if (scratch == null) {
      scratch = Utils.createTempDir(System.getProperty("java.io.tmpdir"), "bench").toPath();
    }
    return scratch;
  }

  /** Null for an engine that has not started Spark. */
  @Nullable TaskWatch watchTasks() throws TimeoutException {
    return spark == null ? null : new TaskWatch(spark.sparkContext());
  }

  /** Gives the rows a name in Spark. */
  String view(Dataset<Row> rows) {
    String name = "view" + views++;
    rows.createOrReplaceTempView(name);
    return name;
  }

  /** Plans and runs a query on Spark. */
  Answer askSpark(String sql) {
    return Answer.of(
        spark().sql(sql).collectAsList().stream()
            .map(row -> CollectionConverters.asJava(row.toSeq()))
            .toList());
  }

  Answer askDuckDb(String sql) throws SQLException {
    if (duckDb == null) {
      duckDb = DriverManager.getConnection("jdbc:duckdb:;threads=" + threads);
    }
    try (Statement statement = duckDb.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<List<@Nullable Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<@Nullable Object> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getObject(column));
        }
        rows.add(row);
      }
      return Answer.of(rows);
    }
  }

  private SparkSession startSpark() {

    SparkSession.Builder builder =
        SparkSession.builder()
            .master("local[" + threads + "]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", threads)
            .config("spark.sql.autoBroadcastJoinThreshold", "64m")
            .config("spark.sql.datetime.java8API.enabled", true)
            .config("spark.sql.warehouse.dir", scratch().toString());
    if (platform == Platform.OUR_SPARK || platform == Platform.REWRITING_SPARK) {
      builder.config("spark.nestedParquet.rewrite.enabled", platform == Platform.REWRITING_SPARK);
      builder.config("spark.sql.extensions", "dev.nestedparquet.spark.NestedParquetExtensions");
    } else if (platform == Platform.COMET) {
      builder
          .config("spark.plugins", "org.apache.spark.CometPlugin")
          .config(
              "spark.shuffle.manager",
              "org.apache.spark.sql.comet.execution.shuffle.CometShuffleManager")
          .config("spark.memory.offHeap.enabled", true)
          .config("spark.memory.offHeap.size", "4g");
    }
    return builder.getOrCreate();
  }

  @Override
  public void close() throws SQLException {
    if (spark != null) {
      spark.stop();
    }
    if (duckDb != null) {
      duckDb.close();
    }
  }
}
