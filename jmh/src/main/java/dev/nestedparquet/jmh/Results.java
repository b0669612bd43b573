package dev.nestedparquet.jmh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The outcomes of one suite. */
final class Results {
  private final Map<Cell, Outcome> outcomes = new HashMap<>();

  /** A cell that is measured again keeps the times of both, or else its first failure. */
  void add(List<Outcome> more) {
    more.forEach(outcome -> outcomes.merge(outcome.cell(), outcome, Outcome::and));
  }

  /** The same results with only the time of each cell's first run. */
  Results firstRuns() {
    Results first = new Results();
    outcomes.forEach(
        (cell, outcome) ->
            first.outcomes.put(
                cell,
                new Outcome(
                    cell,
                    measurement(cell).map(Measurement::firstRun).orElse(null),
                    outcome.failure())));
    return first;
  }

  /** Not a number, unless the cell was measured. */
  double median(Cell cell) {
    return measurement(cell).map(Measurement::median).orElse(Double.NaN);
  }

  Optional<Measurement> measurement(Cell cell) {
    return Optional.ofNullable(outcomes.get(cell)).map(Outcome::measurement);
  }

  Optional<String> failure(Cell cell) {
    return Optional.ofNullable(outcomes.get(cell)).map(Outcome::failure);
  }

  /** Of the medians; empty unless all were measured. */
  OptionalDouble geometricMean(List<Cell> cells) {
    double logs = 0;
    for (Cell cell : cells) {
      logs += Math.log(median(cell));
    }
    double mean = Math.exp(logs / cells.size());
    return Double.isNaN(mean) ? OptionalDouble.empty() : OptionalDouble.of(mean);
  }

  /** The answers that differ from the first one to the same question. */
  List<String> disagreements(Suite suite) {
    List<String> disagreements = new ArrayList<>();
    for (List<Cell> cells : answered(suite)) {
      Answer expected = answer(cells.get(0));
      for (Cell cell : cells) {
        if (!expected.matches(answer(cell))) {
          disagreements.add(
              "%s: %s gave %s, but %s gave %s for %s."
                  .formatted(
                      cell.row(),
                      cell.engine(),
                      answer(cell).rows(),
                      cells.get(0).engine(),
                      expected.rows(),
                      cells.get(0).row()));
        }
      }
    }
    return disagreements;
  }

  /** Whether each answer had another to be compared with. */
  boolean allCompared(Suite suite) {
    List<List<Cell>> answered = answered(suite);
    return !answered.isEmpty() && answered.stream().allMatch(cells -> cells.size() > 1);
  }

  /** Whether all answers agree and none of our engines failed. */
  boolean isSound(Suite suite) {
    return disagreements(suite).isEmpty()
        && suite.engines().stream()
            .filter(Engine::isOurs)
            .flatMap(engine -> Cell.of(suite.cases(), engine).stream())
            .allMatch(cell -> failure(cell).isEmpty());
  }

  /** For each question, the cells with an answer to it. */
  private List<List<Cell>> answered(Suite suite) {
    Map<String, List<Cell>> byQuestion = new LinkedHashMap<>();
    for (Case row : suite.cases()) {
      for (Engine engine : suite.engines()) {
        Cell cell = Cell.of(row, engine);
        if (measurement(cell).isPresent()) {
          byQuestion.computeIfAbsent(row.question(), question -> new ArrayList<>()).add(cell);
        }
      }
    }
    return List.copyOf(byQuestion.values());
  }

  private Answer answer(Cell cell) {
    return measurement(cell).orElseThrow().answer();
  }
}
