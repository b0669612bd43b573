package dev.nestedparquet.jmh;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nestedparquet.jmh.Engine.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the forms of each suite once, on tiny data, and holds the answers against each other. */
class SuitesTest {
  private static final Session SESSION = new Session(Platform.OUR_SPARK, 2);
  private static final List<String> SAMPLED =
      List.of("public", "everyday", "decimals", "copies", "xmark");
  private static final int SAMPLE_STEP = 7;

  @TempDir static Path folder;

  @AfterAll
  static void stop() throws Exception {
    SESSION.close();
  }

  @TestFactory
  Stream<DynamicTest> allEnginesAgree() {
    return Suite.all(new Data(folder, 0.002)).stream()
        // Their queries are those of the suites tpch, rewrite and decimals.
        .filter(suite -> !suite.name().equals("scale") && suite.timing() != Suite.Timing.FRESH_JVM)
        // ExamplesTest runs these programs, and they have no other forms.
        .filter(suite -> !List.of("levels", "examples", "adl").contains(suite.name()))
        // Their cases differ only in their SQL, and running them all takes minutes.
        .map(suite -> SAMPLED.contains(suite.name()) ? sample(suite) : suite)
        .map(suite -> DynamicTest.dynamicTest(suite.name(), () -> check(suite)));
  }

  private static Suite sample(Suite suite) {
    List<String> names =
        IntStream.iterate(0, at -> at < suite.cases().size(), at -> at + SAMPLE_STEP)
            .mapToObj(at -> suite.cases().get(at).name())
            .toList();
    return suite.select(List.of(), names);
  }

  private static Answer answer(List<Form> forms) throws Exception {
    List<Form> audits =
        forms.stream()
            .map(form -> new Form(form.inputs(), requireNonNullElse(form.audit(), form.setup())))
            .toList();
    return new Stopwatch(audits, SESSION).warmUp(0);
  }

  private static void check(Suite suite) throws Exception {
    BenchmarkCommand.generateInputs(suite, SESSION);
    Results results = new Results();
    for (Engine engine : suite.engines()) {
      SESSION
          .spark()
          .conf()
          .set(
              "spark.nestedParquet.rewrite.enabled", engine.platform() == Platform.REWRITING_SPARK);
      for (Case row : suite.cases()) {
        // These two run the same SQL as another engine.
        if (!List.of("comet", "explode").contains(engine.id()) && !row.formsOf(engine).isEmpty()) {
          Answer answer = answer(row.formsOf(engine));
          assertThat(answer.rows()).as(row.name()).isNotEmpty();
          if (suite.engines().equals(TotalledQuery.ENGINES)) {
            assertThat(answer.rows().get(0).get(0)).as("rows of " + row.name()).isNotEqualTo("0");
          }
          Measurement measurement =
              new Measurement(1, List.of(1.0), 0, TaskWatch.Totals.NONE, answer);
          results.add(List.of(new Outcome(Cell.of(row, engine), measurement, null)));
        }
      }
    }
    assertThat(results.disagreements(suite)).isEmpty();
    assertThat(results.allCompared(suite)).isTrue();
  }
}
