package dev.nestedparquet.jmh;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** The JVM of one engine: warms up all of a suite's cases, then times them in turns. */
public final class Worker {
  private Worker() {}

  /** What a worker is to do. */
  record Job(
      String suite,
      String engine,
      List<String> cases,
      String data,
      double scale,
      int threads,
      double warmUpSeconds,
      int runs,
      boolean watchHeap,
      boolean audit) {
    Job only(Case row) {
      return new Job(
          suite,
          engine,
          List.of(row.name()),
          data,
          scale,
          threads,
          warmUpSeconds,
          runs,
          watchHeap,
          audit);
    }
  }

  /** Takes the job as JSON, and the file for the outcomes. */
  public static void main(String[] arguments) throws IOException, SQLException {
    ObjectMapper json = new ObjectMapper();
    json.writeValue(new File(arguments[1]), run(json.readValue(arguments[0], Job.class)));
    // Spark leaves threads behind.
    System.exit(0);
  }

  static List<Outcome> run(Job job) throws SQLException {
    Suite suite =
        Suite.all(new Data(Path.of(job.data), job.scale)).stream()
            .filter(candidate -> candidate.name().equals(job.suite))
            .findFirst()
            .orElseThrow()
            .select(List.of(job.engine), job.cases);
    Engine engine = suite.engines().get(0);
    List<Outcome> outcomes = new ArrayList<>();
    try (Session session = new Session(engine.platform(), job.threads)) {
      Map<Cell, Stopwatch> warm = new LinkedHashMap<>();
      for (Case row : suite.cases()) {
        if (row.formsOf(engine).isEmpty()) {
          continue;
        }
        try {
          Stopwatch stopwatch = new Stopwatch(row.formsOf(engine), session);
          if (suite.timing() == Suite.Timing.FRESH_JVM) {
            outcomes.add(measure(Cell.of(row, engine), stopwatch::measureFirst));
          } else {
            stopwatch.warmUp(job.warmUpSeconds);
            warm.put(Cell.of(row, engine), stopwatch);
          }
        } catch (Exception | OutOfMemoryError failure) {
          outcomes.add(failed(Cell.of(row, engine), failure));
        }
      }
      // The cases take turns, so that a machine whose speed drifts slows them all alike.
      for (int run = 0; run < job.runs; run++) {
        for (Map.Entry<Cell, Stopwatch> entry : new LinkedHashMap<>(warm).entrySet()) {
          try {
            entry.getValue().run();
          } catch (Exception | OutOfMemoryError failure) {
            outcomes.add(failed(entry.getKey(), failure));
            warm.remove(entry.getKey());
          }
        }
      }
      warm.forEach(
          (cell, stopwatch) ->
              outcomes.add(measure(cell, () -> stopwatch.measure(job.watchHeap, job.audit))));
    }
    return outcomes;
  }

  private static Outcome measure(Cell cell, Callable<Measurement> timing) {
    try {
      Measurement measurement = timing.call();
      System.err.printf(
          "  %-34s %8.1f ms (%.1f to %.1f)%n",
          cell.row(),
          measurement.median(),
          Collections.min(measurement.millis()),
          Collections.max(measurement.millis()));
      return new Outcome(cell, measurement, null);
    } catch (Exception | OutOfMemoryError failure) {
      return failed(cell, failure);
    }
  }

  private static Outcome failed(Cell cell, Throwable failure) {
    failure.printStackTrace();
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return new Outcome(cell, null, root.toString().lines().findFirst().orElseThrow());
  }
}
