package dev.nestedparquet.bridge;

import dev.nestedparquet.nrc.testing.Cases;
import dev.nestedparquet.spark.internal.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;

/** The one Spark session of the tests, and the inputs of the case files. */
final class TestSpark {
  private static final Map<String, String> FILES = new HashMap<>();
  private static SparkSession session;

  private TestSpark() {}

  static synchronized SparkSession session() {
    if (session == null) {
      session =
          SparkSession.builder()
              .master("local[2]")
              .config("spark.ui.enabled", false)
              .config("spark.sql.shuffle.partitions", 2)
              .config("spark.sql.session.timeZone", "UTC")
              .config("spark.sql.datetime.java8API.enabled", true)
              .config("spark.sql.warehouse.dir", folder("warehouse").toString())
              .getOrCreate();
    }
    return session;
  }

  /** A new session, in which a task runs the loops of groups up to this size. */
  static SparkSession withLocalLoops(String limit) {
    SparkSession spark = session().newSession();
    spark.conf().set(Settings.LOCAL_LOOPS, limit);
    return spark;
  }

  /** The jobs that the work starts. */
  static List<SparkListenerJobStart> jobs(Runnable work) throws TimeoutException {
    SparkContext context = session().sparkContext();
    List<SparkListenerJobStart> jobs = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onJobStart(SparkListenerJobStart job) {
            jobs.add(job);
          }
        };
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(listener);
    try {
      work.run();
      context.listenerBus().waitUntilEmpty();
    } finally {
      context.removeSparkListener(listener);
    }
    return List.copyOf(jobs);
  }

  /** A path under the build's folder that does not exist yet. */
  static Path folder(String name) {
    return Path.of("target", "test-data", name + "-" + UUID.randomUUID()).toAbsolutePath();
  }

  /** An input of the case files. */
  static Dataset<Row> frame(String input) {
    Dataset<String> lines = session().createDataset(Cases.jsonLines(input), Encoders.STRING());
    return session().read().schema(Cases.ddl(input)).json(lines);
  }

  /** An input of the case files, as a folder of two Parquet files. */
  static synchronized String file(String input) {
    return FILES.computeIfAbsent(
        input,
        name -> {
          String path = folder(name).toString();
          frame(name).coalesce(2).write().parquet(path);
          return path;
        });
  }

  /** The inputs of the case files that the program names. */
  static List<String> inputsOf(String program) {
    return Cases.INPUTS.stream()
        .filter(name -> program.matches("(?s).*\\b" + name + "\\b.*"))
        .toList();
  }

  /** An instance with the Parquet files of the inputs that the program names. */
  static Nrc withFiles(String program) {
    return withFiles(session(), program);
  }

  static Nrc withFiles(SparkSession spark, String program) {
    Nrc nrc = Nrc.on(spark);
    for (String input : inputsOf(program)) {
      nrc = nrc.input(input, file(input));
    }
    return nrc;
  }

  static Result run(String program) {
    return withFiles(program).run(program);
  }

  /** The nested result, with a list for each tuple and each bag. */
  static List<Object> rows(Result result) {
    return rows(result.toDF());
  }

  static List<Object> rows(Dataset<Row> table) {
    return table.collectAsList().stream().map(TestSpark::value).toList();
  }

  private static Object value(Object value) {
    if (value instanceof Row row) {
      return value(row.toSeq());
    }
    return value instanceof scala.collection.Seq<?> items
        ? CollectionConverters.asJava(items).stream().map(TestSpark::value).toList()
        : value;
  }
}
