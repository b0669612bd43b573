package dev.nestedparquet.jmh;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The times of our engines beside those that another build had in the same run. */
record BaselineReport(List<Case> cases, List<Engine> engines, Results baseline, Results built) {
  String markdown() {
    StringBuilder table =
        new StringBuilder(
            "\n| Query | Engine | Baseline, ms | This build, ms | Ratio |\n|---|---|--:|--:|--:|\n");
    for (Engine engine : engines) {
      List<Case> run = cases.stream().filter(row -> !row.formsOf(engine).isEmpty()).toList();
      run.forEach(row -> table.append(line(row.name(), engine, List.of(row))));
      table.append(line("**Geometric mean**", engine, run));
    }
    return table.toString();
  }

  private String line(String name, Engine engine, List<Case> rows) {
    OptionalDouble before = baseline.geometricMean(Cell.of(rows, engine));
    OptionalDouble after = built.geometricMean(Cell.of(rows, engine));
    return before.isEmpty() || after.isEmpty()
        ? "| %s | %s | | | failed |\n".formatted(name, engine.title())
        : String.format(
            Locale.ROOT,
            "| %s | %s | %,.0f | %,.0f | %.2f |\n",
            name,
            engine.title(),
            before.getAsDouble(),
            after.getAsDouble(),
            after.getAsDouble() / before.getAsDouble());
  }
}
