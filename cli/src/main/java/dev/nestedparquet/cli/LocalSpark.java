package dev.nestedparquet.cli;

import dev.nestedparquet.bridge.Nrc;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.SparkException;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;

/** A Spark in this process, with the extension on, that leaves nothing behind. */
final class LocalSpark {
  private static final String EXTENSIONS = "spark.sql.extensions";
  private static final String OUR_EXTENSION = "dev.nestedparquet.spark.NestedParquetExtensions";
  private static final int SHUFFLE_PARTITIONS_PER_CORE = 4;

  private LocalSpark() {}

  static void printQuery(
      String sql, TableOption tables, SparkOptions options, Format format, Npq npq) {
    runSql(
        tables,
        options,
        npq.progress(),
        spark -> SparkResults.print(spark.sql(sql), format, npq.out()));
  }

  /** Does the work with a temporary view for each table. */
  static void runSql(
      TableOption tables, SparkOptions options, Progress progress, Consumer<SparkSession> work) {
    run(
        options,
        progress,
        spark -> {
          tables
              .paths()
              .forEach((name, path) -> spark.read().parquet(path).createOrReplaceTempView(name));
          work.accept(spark);
        });
  }

  /**
   * Does the work with these inputs and parameters bound. It stands here because picocli reflects
   * on the commands' methods and lambdas even where Spark is not on the class path.
   */
  static void runProgram(
      SparkOptions options,
      Map<String, String> inputs,
      Map<String, @Nullable Object> parameters,
      Progress progress,
      Consumer<Nrc> work) {
    run(
        options,
        progress,
        spark -> {
          Nrc nrc = Nrc.on(spark);
          for (Map.Entry<String, String> input : inputs.entrySet()) {
            nrc = nrc.input(input.getKey(), input.getValue());
          }
          for (Map.Entry<String, @Nullable Object> parameter : parameters.entrySet()) {
            nrc = nrc.parameter(parameter.getKey(), parameter.getValue());
          }
          work.accept(nrc);
        });
  }

  /** Starts Spark, does the work, and stops it. Spark's own errors come out ready to print. */
  static void run(SparkOptions options, Progress progress, Consumer<SparkSession> work) {
    progress.show(() -> "starting Spark");
    try (SparkSession spark = start(options.settings())) {
      SparkStatus status = new SparkStatus();
      spark.sparkContext().addSparkListener(status);
      progress.show(status::text);
      work.accept(spark);
    } catch (CommandException ready) {
      throw ready;
    } catch (Exception failure) { // Spark throws checked exceptions without declaring them.
      throw new CommandException(message(failure), failure);
    }
  }

  private static SparkSession start(Map<String, String> settings) {
    // Spark deletes this folder when the JVM ends.
    File scratch = Utils.createTempDir(System.getProperty("java.io.tmpdir"), "npq");
    SparkSession.Builder builder =
        SparkSession.builder()
            .appName("npq")
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.maxResultSize", 0)
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.warehouse.dir", new File(scratch, "warehouse").getPath())
            .config(
                "spark.sql.shuffle.partitions",
                (long) SHUFFLE_PARTITIONS_PER_CORE * Runtime.getRuntime().availableProcessors());
    settings.forEach(builder::config);
    String others = settings.containsKey(EXTENSIONS) ? "," + settings.get(EXTENSIONS) : "";
    return builder
        .config(EXTENSIONS, OUR_EXTENSION + others)
        .config("spark.sql.datetime.java8API.enabled", true)
        .getOrCreate();
  }

  /** The first of Spark's errors that is more than a wrapper, without plans and stack traces. */
  static String message(Throwable failure) {
    List<Throwable> causes = Failures.causes(failure);
    Throwable root = causes.get(causes.size() - 1);
    for (Throwable cause : causes) {
      if (cause instanceof AnalysisException
          || (cause instanceof SparkThrowable error && error.getCondition() != null)) {
        String message = summary(cause);
        String reason = summary(root);
        return message.contains(reason) ? message : message + "\nCause: " + reason;
      }
    }
    return root instanceof IllegalArgumentException || root instanceof SparkException
        ? String.valueOf(root.getMessage())
        : Failures.message(failure);
  }

  private static String summary(Throwable failure) {
    return failure instanceof AnalysisException analysis && !(failure instanceof ParseException)
        ? analysis.getSimpleMessage()
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
