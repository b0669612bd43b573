package dev.nestedparquet.jmh;

import static dev.nestedparquet.jmh.Engine.COMET;
import static dev.nestedparquet.jmh.Engine.EMBEDDED;
import static dev.nestedparquet.jmh.Engine.EXPLODE;
import static dev.nestedparquet.jmh.Engine.SPARK;
import static dev.nestedparquet.jmh.Engine.UNNEST;
import static java.util.stream.Collectors.joining;

import dev.nestedparquet.datasets.Generator;
import dev.nestedparquet.jointree.Aggregate;
import dev.nestedparquet.jointree.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The suites on the same integers, nested to several depths. */
final class DepthSuites {
  private static final List<Engine> ENGINES =
      List.of(EXPLODE, Engine.PRUNED, COMET, UNNEST, SPARK, EMBEDDED);
  private static final long RECORDS_AT_DEPTH_ONE = 1_000_000;
  private static final long VALUE_RANGE = 1L << 31;

  private DepthSuites() {}

  /** Sums over the leaves, with no other level, their parents, the root, or all levels. */
  static Suite depth(Data data) {
    List<Case> cases = new ArrayList<>();
    for (int depth : List.of(0, 1, 3, 6)) {
      cases.add(sums(data, "leaves", depth, IntStream.of(depth)).asking("leaves"));
    }
    List<Case> flat = List.of(cases.get(0));
    List<Case> deepest = List.of(cases.get(cases.size() - 1));
    for (int depth : List.of(1, 3, 6)) {
      cases.add(sums(data, "with parent", depth, IntStream.of(depth - 1, depth)));
    }
    for (int depth : List.of(3, 6)) {
      cases.add(sums(data, "with root", depth, IntStream.of(0, depth)));
    }
    for (int depth : List.of(3, 6)) {
      cases.add(sums(data, "all levels", depth, IntStream.rangeClosed(0, depth)));
    }
    return new Suite(
        "depth",
        "Nesting depth",
        ENGINES,
        cases,
        Stream.of(SPARK, EMBEDDED)
            .map(
                engine ->
                    Target.slower(engine, "leaves at depth 6 over depth 0", deepest, flat, 1.3))
            .toList());
  }

  /** Sums the children of those parents that a filter keeps. */
  static Suite selectivity(Data data) {
    List<Case> cases = new ArrayList<>();
    for (String percent : List.of("100", "10", "1", "0.1")) {
      long values = Math.round(VALUE_RANGE * Double.parseDouble(percent) / 100);
      cases.add(filtered(data, "scattered, " + percent + "%", "v0", 0, values));
    }
    long records = Math.round(RECORDS_AT_DEPTH_ONE * data.scale());
    for (String percent : List.of("10", "1", "0.1")) {
      long kept = Math.max(1, Math.round(records * Double.parseDouble(percent) / 100));
      cases.add(filtered(data, "clustered, " + percent + "%", "id", records / 2, kept));
    }
    return new Suite("selectivity", "A filter on the parent", ENGINES, cases, List.of());
  }

  private static Case sums(Data data, String name, int depth, IntStream levels) {
    List<Integer> summed = levels.boxed().toList();
    Map<String, String> columns = new HashMap<>();
    summed.forEach(level -> columns.put("v" + level, valuePath(level)));
    String sql =
        summed.stream()
            .map(level -> "sum(v" + level + ")")
            .collect(joining(", ", "SELECT ", " FROM $rows"));
    Aggregate[] sums =
        summed.stream()
            .map(level -> Aggregate.sum(Term.column(valuePath(level))))
            .toArray(Aggregate[]::new);
    Flattening rows = flattening(data, depth, columns);
    return rows.addTo(Case.named(name + ", depth " + depth), sql)
        .with(EMBEDDED, rows.embedded(query -> query.aggregate(sums), Finish.sorted()));
  }

  private static Case filtered(Data data, String name, String column, long first, long count) {
    long last = first + count - 1;
    String sql =
        "SELECT count(*), sum(v1) FROM $rows WHERE "
            + column
            + " BETWEEN "
            + first
            + " AND "
            + last;
    Flattening rows = flattening(data, 1, Map.of(column, column, "v1", valuePath(1)));
    Term kept = rows.column(column).atLeast(first).and(rows.column(column).atMost(last));
    Form embedded =
        rows.embedded(
            query ->
                query.where(kept).aggregate(Aggregate.count(), Aggregate.sum(rows.column("v1"))),
            Finish.sorted());
    return rows.addTo(Case.named(name), sql).with(EMBEDDED, embedded);
  }

  private static Flattening flattening(Data data, int depth, Map<String, String> columns) {
    return new Flattening(
        data.input(Generator.DEPTH, "depth-" + depth),
        IntStream.rangeClosed(1, depth).mapToObj(DepthSuites::listPath).toList(),
        columns);
  }

  private static String listPath(int level) {
    return IntStream.rangeClosed(1, level).mapToObj(each -> "l" + each).collect(joining("."));
  }

  private static String valuePath(int level) {
    return level == 0 ? "v0" : listPath(level) + ".v" + level;
  }
}
