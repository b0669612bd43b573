package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Engine.REWRITTEN;
import static dev.nestedparquet.jmh.Engine.STOCK;
import static dev.nestedparquet.jmh.Engine.UNCHANGED;

import dev.nestedparquet.jmh.Suite.Timing;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/** Sets of unchanged Spark jobs, whose results may be too large to collect. */
final class JobSuites {
  private JobSuites() {}

  static Suite publicJobs(Data data) {
    List<Case> cases = consumed("public.sql", JobTables.all(data));
    return suite("public", "Jobs from public repositories", cases, 2.5, 0.8);
  }

  static Suite everyday(Data data) {
    List<Case> cases = consumed("everyday.sql", EverydayTables.all(data));
    return suite(
        "everyday", "Everyday queries over TPC-H at scale " + data.scaleText(), cases, 5, 1);
  }

  static Suite write(Data data) {
    List<Case> cases =
        cases(
            "write.sql",
            EverydayTables.all(data),
            (session, rows) -> {
              written(session, rows);
              return Answer.of(List.of());
            },
            (session, rows) -> Digest.of(session.spark().read().parquet(written(session, rows))));
    return new Suite(
        "write", "Results written as Parquet", UNCHANGED, cases, List.of(), Timing.COLD_AND_WARM);
  }

  private static Suite suite(
      String name, String title, List<Case> cases, double mean, double worst) {
    List<Target> targets =
        List.of(
            Target.faster(REWRITTEN, STOCK, cases, mean),
            Target.fasterInEach(REWRITTEN, STOCK, cases, worst));
    return new Suite(name, title, UNCHANGED, cases, targets, Timing.COLD_AND_WARM);
  }

  private static List<Case> consumed(String resource, List<SparkTable> tables) {
    return cases(
        resource,
        tables,
        (session, rows) -> Digest.countOf(rows),
        (session, rows) -> Digest.of(rows));
  }

  private static List<Case> cases(
      String resource, List<SparkTable> tables, Action timed, Action audit) {
    return SqlJob.read(resource).stream()
        .map(
            job -> {
              List<SparkTable> read = tables.stream().filter(job::mentions).toList();
              Form form = new Form(read, setup(job, read, timed), setup(job, read, audit));
              return Case.named(job.name()).withAll(UNCHANGED, form);
            })
        .toList();
  }

  private static Form.Setup setup(SqlJob job, List<SparkTable> tables, Action action) {
    return session -> {
      SparkSession spark = session.spark();
      tables.forEach(table -> table.register(spark));
      if (!spark.catalog().functionExists("short_id")) {
        UDF1<String, String> shortId =
            text -> text == null ? null : Integer.toHexString(text.hashCode());
        spark.udf().register("short_id", shortId, DataTypes.StringType);
      }
      return () -> job.run(spark, rows -> action.apply(session, rows));
    };
  }

  /** Writes the rows, and returns their folder. */
  private static String written(Session session, Dataset<Row> rows) {
    String folder = session.scratch().resolve("result").toString();
    rows.write().mode(SaveMode.Overwrite).parquet(folder);
    return folder;
  }

  /** What is done with a job's rows. */
  private interface Action extends BiFunction<Session, Dataset<Row>, Answer> {}
}
