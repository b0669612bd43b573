package dev.nestedparquet.jmh;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.jmh.Engine.Platform;
import dev.nestedparquet.jmh.Suite.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Function;

/** A suite's results as Markdown. */
record Report(Suite suite, Results results) {
  private static final String NONE = "–";

  static String conditions(int threads, String heap, double warmUpSeconds, int runs) {
    return format(
        "Medians of %d runs after %s s of warm-up, on %d threads in a heap of %s. Java %s, %s %s, %d cores.",
        runs,
        warmUpSeconds,
        threads,
        heap,
        System.getProperty("java.version"),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
  }

  static String contents(Suite suite) {
    return format(
        "%s: %s%n  engines: %s%n  queries: %s",
        suite.name(),
        suite.title(),
        suite.engines().stream().map(Engine::id).collect(joining(", ")),
        suite.cases().stream().map(Case::name).collect(joining("; ")));
  }

  /** Formats the same in every locale. */
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  static String millis(double millis) {
    return millis < 10 ? format("%.1f", millis) : format("%,.0f", millis);
  }

  String markdown() {
    List<String> lines = new ArrayList<>(List.of("", "### " + suite.title(), ""));
    lines.addAll(
        times(suite.timing() == Timing.FRESH_JVM ? "First query of a JVM, ms" : "Time, ms"));
    if (suite.engines().stream().anyMatch(engine -> heapBytes(engine) > 0)) {
      lines.add(row("Peak heap, MB", this::heap));
    }
    if (suite.timing() == Timing.COLD_AND_WARM) {
      lines.add("");
      lines.addAll(new Report(suite, results.firstRuns()).times("Cold, ms"));
    }
    if (suite.timing() != Timing.WARM) {
      lines.addAll(speedUps());
    }
    if (suite.name().equals(SkewSuite.NAME)) {
      lines.addAll(tasks());
    }
    lines.addAll(targets());
    lines.add("");
    lines.addAll(verdict());
    return String.join("\n", lines) + "\n";
  }

  private List<String> times(String heading) {
    List<String> lines = new ArrayList<>();
    lines.add(row(heading, Engine::title));
    lines.add("|---|" + "--:|".repeat(suite.engines().size()));
    for (Case row : suite.cases()) {
      lines.add(row(row.name(), engine -> time(Cell.of(row, engine))));
    }
    if (suite.cases().size() > 1) {
      lines.add(row("**Geometric mean**", this::mean));
    }
    return lines;
  }

  private List<String> speedUps() {
    List<String> lines = new ArrayList<>();
    for (Engine engine : suite.engines()) {
      SpeedUps timed = SpeedUps.of(engine, suite.cases(), results);
      if (engine.equals(Engine.STOCK) || timed.byCase().isEmpty()) {
        continue;
      }
      if (suite.timing() == Timing.FRESH_JVM) {
        lines.add(format("| %s | %s |", engine.title(), timed.summary()));
      } else {
        SpeedUps cold = SpeedUps.of(engine, suite.cases(), results.firstRuns());
        lines.add(format("| %s, cold | %s |", engine.title(), cold.summary()));
        lines.add(format("| %s, warm | %s |", engine.title(), timed.summary()));
      }
    }
    if (!lines.isEmpty()) {
      lines.addAll(
          0,
          List.of(
              "",
              "| Speed-up over stock Spark | Jobs | Geometric mean | Worst | Best |",
              "|---|--:|--:|---|---|"));
    }
    return lines;
  }

  private String row(String heading, Function<Engine, String> cell) {
    return suite.engines().stream().map(cell).collect(joining(" | ", "| " + heading + " | ", " |"));
  }

  private String time(Cell cell) {
    return results
        .measurement(cell)
        .map(measurement -> millis(measurement.median()))
        .orElse(results.failure(cell).isPresent() ? "failed" : NONE);
  }

  private String mean(Engine engine) {
    OptionalDouble mean = results.geometricMean(Cell.of(suite.cases(), engine));
    return mean.isPresent() ? "**" + millis(mean.getAsDouble()) + "**" : NONE;
  }

  private String heap(Engine engine) {
    if (engine.platform() == Platform.DUCKDB || engine.platform() == Platform.COMET) {
      return "native";
    }
    return heapBytes(engine) == 0 ? NONE : format("%,d", heapBytes(engine) >> 20);
  }

  private long heapBytes(Engine engine) {
    return Cell.of(suite.cases(), engine).stream()
        .flatMap(cell -> results.measurement(cell).stream())
        .mapToLong(Measurement::heapBytes)
        .max()
        .orElse(0);
  }

  private List<String> tasks() {
    List<String> lines =
        new ArrayList<>(List.of("", row("Shuffled MB; longest task, ms", Engine::title)));
    lines.add("|---|" + "--:|".repeat(suite.engines().size()));
    for (Case row : suite.cases()) {
      lines.add(
          row(
              row.name(),
              engine ->
                  results
                      .measurement(Cell.of(row, engine))
                      .map(Measurement::tasks)
                      .map(
                          tasks ->
                              format(
                                  "%,d; %,d", tasks.shuffledBytes() >> 20, tasks.longestMillis()))
                      .orElse(NONE)));
    }
    return lines;
  }

  /** The targets whose times were all measured. */
  private List<String> targets() {
    List<String> lines = new ArrayList<>();
    for (Target target : suite.targets()) {
      target
          .ratio(results)
          .ifPresent(
              ratio ->
                  lines.add(
                      format(
                          "| %s | %.2f× | %s %.2f× | %s |",
                          target.title(),
                          ratio,
                          target.bound() == Target.Bound.AT_MOST ? "at most" : "at least",
                          target.limit(),
                          target.isMetBy(ratio) ? "met" : "missed")));
    }
    if (!lines.isEmpty()) {
      lines.addAll(0, List.of("", "| Ratio | Measured | Target | |", "|---|--:|--:|---|"));
    }
    return lines;
  }

  private List<String> verdict() {
    List<String> lines = new ArrayList<>();
    results.disagreements(suite).forEach(text -> lines.add("- **Answers differ.** " + text));
    if (lines.isEmpty()) {
      lines.add(
          results.allCompared(suite)
              ? "All answers agree."
              : "Some answers had no other to be compared with.");
    }
    for (Engine engine : suite.engines()) {
      for (Cell cell : Cell.of(suite.cases(), engine)) {
        results
            .failure(cell)
            .ifPresent(
                why -> lines.add(format("- %s failed on %s: %s", engine.title(), cell.row(), why)));
      }
    }
    return lines;
  }
}
