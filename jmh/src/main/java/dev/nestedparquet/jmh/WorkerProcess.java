package dev.nestedparquet.jmh;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nestedparquet.jmh.Engine.Platform;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Starts a {@link Worker} on a stock Spark with our runtime jar, as bin/benchmark lays them out.
 */
final class WorkerProcess {
  private WorkerProcess() {}

  static List<Outcome> run(
      Worker.Job job, Suite suite, Engine engine, String defaultHeap, Path runtimeJar)
      throws IOException, InterruptedException {
    ObjectMapper json = new ObjectMapper();
    Path outcomes = Files.createTempFile("outcomes", ".json");
    outcomes.toFile().deleteOnExit();
    List<String> command =
        java(engine, Objects.requireNonNullElse(engine.heap(), defaultHeap), runtimeJar);
    command.addAll(
        List.of(Worker.class.getName(), json.writeValueAsString(job), outcomes.toString()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("COMET_WORKER_THREADS", Integer.toString(job.threads()));
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    process.getInputStream().transferTo(System.err);
    int status = process.waitFor();
    if (status == 0) {
      return List.of(json.readValue(outcomes.toFile(), Outcome[].class));
    }
    return suite.cases().stream()
        .filter(row -> !row.formsOf(engine).isEmpty())
        .map(row -> new Outcome(Cell.of(row, engine), null, "The JVM ended with status " + status))
        .toList();
  }

  /** The runtime jar that bin/benchmark has built. */
  static Path builtJar() {
    return Path.of(variable("BENCHMARK_RUNTIME"));
  }

  private static List<String> java(Engine engine, String heap, Path runtimeJar) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    // A heap of fixed size does not shrink when it is sampled. It is touched at the start, since a
    // virtual machine can take longer to supply new memory than a query takes to fill it.
    command.addAll(
        List.of(
            "-Xms" + heap,
            "-Xmx" + heap,
            "-XX:+AlwaysPreTouch",
            "--add-modules=jdk.incubator.vector"));
    String classPath = variable("BENCHMARK_CLASSPATH") + File.pathSeparator + runtimeJar;
    if (engine.platform() == Platform.COMET) {
      classPath = variable("BENCHMARK_COMET") + File.pathSeparator + classPath;
    }
    command.addAll(List.of("-cp", classPath));
    return command;
  }

  private static String variable(String name) {
    return Objects.requireNonNull(System.getenv(name), name + " is not set; run bin/benchmark");
  }
}
