package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Report.format;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How many times as fast as stock Spark an engine is.
 *
 * @param byCase for the cases that both have finished, by name
 */
record SpeedUps(Map<String, Double> byCase) {
  static SpeedUps of(Engine engine, List<Case> cases, Results results) {
    Map<String, Double> byCase = new LinkedHashMap<>();
    for (Case row : cases) {
      Target.faster(engine, Engine.STOCK, List.of(row), 1)
          .ratio(results)
          .ifPresent(ratio -> byCase.put(row.name(), ratio));
    }
    return new SpeedUps(byCase);
  }

  /** The table cells for the number of cases, the geometric mean, the worst and the best. */
  String summary() {
    double logs = byCase.values().stream().mapToDouble(Math::log).sum();
    Comparator<Map.Entry<String, Double>> order = Map.Entry.comparingByValue();
    return format(
        "%d | %.2f× | %s | %s",
        byCase.size(), Math.exp(logs / byCase.size()), first(order), first(order.reversed()));
  }

  private String first(Comparator<Map.Entry<String, Double>> order) {
    Map.Entry<String, Double> first = byCase.entrySet().stream().min(order).orElseThrow();
    return format("%.2f× (%s)", first.getValue(), first.getKey());
  }
}
