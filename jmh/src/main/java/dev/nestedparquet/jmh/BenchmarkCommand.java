package dev.nestedparquet.jmh;

import dev.nestedparquet.schema.internal.spelling.Suggestions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bin/benchmark}: runs suites, and prints their results as Markdown. */
@Command(
    name = "benchmark",
    description = "Times queries beside the peers, and checks that all answers agree.",
    footer = "%n'benchmark micro' runs the microbenchmarks, and takes JMH's arguments.",
    sortOptions = false,
    showDefaultValues = true)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class BenchmarkCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SUITE", defaultValue = "tpch", description = "Suites, or all.")
  private List<String> suites;

  @Option(names = "--list", description = "List the suites, with their engines and queries.")
  private boolean list;

  @Option(
      names = "--generate",
      description = "Generate the data that is missing, and time nothing.")
  private boolean generateOnly;

  @Option(names = "--engine", split = ",", paramLabel = "ID", description = "Only these engines.")
  private List<String> engines = new ArrayList<>();

  @Option(names = "--query", paramLabel = "NAME", description = "Only this query. Repeatable.")
  private List<String> queries = new ArrayList<>();

  @Option(names = "--warmup", paramLabel = "SECONDS", description = "Warm-up for each query.")
  private double warmUpSeconds = 3;

  @Option(names = "--runs", description = "Timed runs of each query.")
  private int runs = 7;

  @Option(names = "--skip-heap", description = "Leave out the run that samples the live heap.")
  private boolean skipHeap;

  @Option(
      names = "--skip-values",
      description = "Of large results, compare only the number of rows, which saves a run.")
  private boolean skipValues;

  @Option(names = "--threads", description = "Threads for every engine.")
  private int threads = 2;

  @Option(names = "--heap", description = "The heap of every engine's JVM.")
  private String heap = "4g";

  @Option(names = "--scale", description = "The size of the data.")
  private double scale = 1;

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      defaultValue = "${env:BENCHMARK_DATA}",
      description = "Where the data is. What is missing is generated.")
  private Path folder;

  @Option(names = "--charts", paramLabel = "FOLDER", description = "Draw SUITE.svg in this folder.")
  private @Nullable Path charts;

  @Option(
      names = "--baseline",
      paramLabel = "JAR",
      description = "Also run our engines on this runtime jar, of another build.")
  private @Nullable Path baseline;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // picocli acts on it.
  private boolean help;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new BenchmarkCommand()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, SQLException {
    if (runs < 1 || threads < 1 || !(warmUpSeconds >= 0) || !(scale > 0)) {
      throw mistake("--runs, --threads and --scale must be positive, and --warmup not negative.");
    }
    if (baseline != null && !Files.isRegularFile(baseline)) {
      throw mistake("The baseline " + baseline + " is no file.");
    }
    Data data = new Data(folder.toAbsolutePath(), scale);
    if (list) {
      Suite.all(data).forEach(suite -> System.out.println(Report.contents(suite)));
      return ExitCode.OK;
    }
    List<Suite> selected = select(Suite.all(data));
    try (Session session = new Session(Engine.Platform.STOCK_SPARK, threads)) {
      for (Suite suite : selected) {
        generateInputs(suite, session);
      }
    }
    if (generateOnly) {
      return ExitCode.OK;
    }
    System.out.println(Report.conditions(threads, heap, warmUpSeconds, runs));
    if (skipValues) {
      System.out.println("The values of large results are not compared.");
    }
    boolean sound = true;
    for (Suite suite : selected) {
      Results results = run(suite, suite.engines(), data, WorkerProcess.builtJar());
      System.out.print(new Report(suite, results).markdown());
      if (charts != null) {
        Path chart = Files.createDirectories(charts).resolve(suite.name() + ".svg");
        Files.writeString(chart, new Chart(suite, results).svg());
      }
      sound &= results.isSound(suite);
      if (baseline != null) {
        List<Engine> ours = suite.engines().stream().filter(Engine::isOurs).toList();
        Results before = run(suite, ours, data, baseline.toAbsolutePath());
        System.out.print(new BaselineReport(suite.cases(), ours, before, results).markdown());
      }
    }
    return sound ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private Results run(Suite suite, List<Engine> running, Data data, Path runtimeJar)
      throws IOException, InterruptedException {
    Results results = new Results();
    if (suite.timing() != Suite.Timing.FRESH_JVM) {
      for (Engine engine : running) {
        System.err.println(suite.name() + ": " + engine.title());
        results.add(WorkerProcess.run(job(suite, engine, data), suite, engine, heap, runtimeJar));
      }
      return results;
    }
    // The engines take turns, so that a machine whose speed drifts slows them all alike.
    for (int run = 0; run < runs; run++) {
      for (Case row : suite.cases()) {
        Suite alone = suite.select(List.of(), List.of(row.name()));
        for (Engine engine : running) {
          System.err.println(suite.name() + ": " + engine.title());
          Worker.Job job = job(suite, engine, data).only(row);
          results.add(WorkerProcess.run(job, alone, engine, heap, runtimeJar));
        }
      }
    }
    return results;
  }

  private Worker.Job job(Suite suite, Engine engine, Data data) {
    return new Worker.Job(
        suite.name(),
        engine.id(),
        queries,
        data.root().toString(),
        scale,
        threads,
        warmUpSeconds,
        runs,
        !skipHeap,
        !skipValues);
  }

  private List<Suite> select(List<Suite> all) {
    List<String> names = all.stream().map(Suite::name).toList();
    check("suite", suites, names, name -> name.equals("all") || names.contains(name));
    List<Suite> named =
        all.stream()
            .filter(suite -> suites.contains("all") || suites.contains(suite.name()))
            .toList();
    List<String> ids =
        named.stream().flatMap(suite -> suite.engines().stream()).map(Engine::id).toList();
    check("engine", engines, ids, ids::contains);
    List<Case> cases = named.stream().flatMap(suite -> suite.cases().stream()).toList();
    check(
        "query",
        queries,
        cases.stream().map(Case::name).toList(),
        name -> cases.stream().anyMatch(row -> Suite.isNameOf(row).test(name)));
    List<Suite> selected =
        named.stream()
            .map(suite -> suite.select(engines, queries))
            .filter(suite -> !suite.engines().isEmpty())
            .toList();
    if (selected.isEmpty()) {
      throw mistake("None of these engines runs any of these queries.");
    }
    return selected;
  }

  private void check(String what, List<String> given, List<String> known, Predicate<String> valid) {
    for (String name : given) {
      if (!valid.test(name)) {
        throw mistake(Suggestions.unknown(what, name, known));
      }
    }
  }

  private ParameterException mistake(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  static void generateInputs(Suite suite, Session session) throws IOException {
    for (Case row : suite.cases()) {
      for (Engine engine : suite.engines()) {
        for (Form form : row.formsOf(engine)) {
          for (Generated input : form.inputs()) {
            input.generateIfMissing(session);
          }
        }
      }
    }
  }
}
