package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Engine.EXPLODE;
import static dev.nestedparquet.jmh.Engine.REWRITTEN;
import static dev.nestedparquet.jmh.Engine.SPARK;
import static dev.nestedparquet.jmh.Engine.STOCK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class ReportTest {
  private static final Case A = Case.named("A < B");
  private static final Case B = Case.named("B");
  private static final List<Case> CASES = List.of(A, B);
  private static final Suite SUITE =
      new Suite(
          "test",
          "Test",
          List.of(EXPLODE, SPARK),
          CASES,
          List.of(
              Target.faster(SPARK, EXPLODE, CASES, 8),
              Target.slower(SPARK, "B over A", List.of(B), List.of(A), 2)));

  private final Results results = new Results();

  @Test
  void holdsGeometricMeansOfMediansAgainstTheTargets() throws Exception {
    add(A, EXPLODE, "x", 100.0, 9000.0, 90.0);
    add(B, EXPLODE, "y", 1600.0);
    add(A, SPARK, "x", 10.0, 30.0);
    add(B, SPARK, "y", 80.0);
    assertThat(new Report(SUITE, results).markdown())
        .contains(
            "| A < B | 100 | 20 |",
            "| **Geometric mean** | **400** | **40** |",
            "| Peak heap, MB | 3 | 3 |",
            "| 10.00× | at least 8.00× | met |",
            "| 4.00× | at most 2.00× | missed |",
            "All answers agree.");
    assertThat(results.isSound(SUITE)).isTrue();

    Document chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(new Chart(SUITE, results).svg().getBytes(UTF_8)));
    assertThat(chart.getDocumentElement().getTextContent()).contains("A < B", "1,600");
  }

  @Test
  void showsColdAndWarmSpeedUpsWithTheWorstCase() {
    add(A, STOCK, "x", 100.0, 80.0, 80.0);
    add(B, STOCK, "y", 90.0);
    add(A, REWRITTEN, "x", 50.0, 10.0, 10.0);
    add(B, REWRITTEN, "y", 180.0);
    List<Target> targets = List.of(Target.fasterInEach(REWRITTEN, STOCK, CASES, 0.8));
    Suite jobs =
        new Suite("jobs", "Jobs", Engine.UNCHANGED, CASES, targets, Suite.Timing.COLD_AND_WARM);

    assertThat(new Report(jobs, results).markdown())
        .contains(
            "| A < B | 200 | – | 100 |",
            "| With the rewrite, cold | 2 | 1.00× | 0.50× (B) | 2.00× (A < B) |",
            "| With the rewrite, warm | 2 | 2.00× | 0.50× (B) | 8.00× (A < B) |",
            "| 0.50× | at least 0.80× | missed |")
        .doesNotContain("Comet, warm");
  }

  @Test
  void poolsTheRunsOfSeveralJvmsWhileTheirAnswersAgree() {
    add(A, SPARK, "x", 10.0);
    add(A, SPARK, "x", 30.0);
    assertThat(results.median(Cell.of(A, SPARK))).isEqualTo(20);

    add(A, SPARK, "y", 30.0);
    add(A, SPARK, "x", 30.0);
    assertThat(results.failure(Cell.of(A, SPARK))).contains("Gave [[x]], then [[y]]");
  }

  @Test
  void decimalsMustBeEqual() {
    Answer one = Answer.of(List.of(List.of(new BigDecimal("56586554400.73"))));
    Answer other = Answer.of(List.of(List.of(new BigDecimal("56586554400.74"))));

    assertThat(one.matches(other)).isFalse();
  }

  @Test
  void aDifferentAnswerSpoilsTheRun() {
    add(A, EXPLODE, "x", 1.0);
    add(A, SPARK, "y", 1.0);
    assertThat(new Report(SUITE, results).markdown())
        .contains("Answers differ")
        .doesNotContain("agree");
    assertThat(results.isSound(SUITE)).isFalse();
  }

  @Test
  void aFailureIsShownAndLeavesNoRatio() {
    add(A, EXPLODE, "x", 1.0);
    add(B, EXPLODE, "x", 1.0);
    add(A, SPARK, "x", 1.0);
    results.add(List.of(new Outcome(Cell.of(B, SPARK), null, "no memory")));
    assertThat(new Report(SUITE, results).markdown())
        .contains("| B | 1.0 | failed |", "failed on B: no memory")
        .doesNotContain("×", "agree");
    assertThat(results.isSound(SUITE)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "1.2314107822830E8, 123141078.22829895, true",
    "1.2314107E8, 1.2314108E8, false",
    "10000000000000000, 10000000000000001, false",
    "0.0, null, false"
  })
  void onlyFractionsMayDifferAndOnlySlightly(String left, String right, boolean same) {
    assertThat(answer(left).matches(answer(right))).isEqualTo(same);
  }

  private void add(Case row, Engine engine, String value, Double... millis) {
    Measurement measurement =
        new Measurement(
            2 * millis[0], List.of(millis), 3 << 20, TaskWatch.Totals.NONE, answer(value));
    results.add(List.of(new Outcome(Cell.of(row, engine), measurement, null)));
  }

  private static Answer answer(String value) {
    return Answer.of(List.of(List.of(value)));
  }
}
