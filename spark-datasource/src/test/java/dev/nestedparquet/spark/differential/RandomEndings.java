package dev.nestedparquet.spark.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random last operations of a query: aggregates, and whatever can see the order of the rows. */
final class RandomEndings {
  private final Draws draws;
  private final RandomScalars scalars;

  RandomEndings(Draws draws, RandomScalars scalars) {
    this.draws = draws;
    this.scalars = scalars;
  }

  Step aggregate(Scope scope) {
    List<String> keys = new ArrayList<>();
    for (int left = draws.below(3); left > 0; left--) {
      keys.add(key(scope) + " AS " + draws.name());
    }
    List<String> measures = new ArrayList<>();
    boolean distinct = draws.oneIn(3);
    for (int left = 1 + draws.below(4); left > 0; left--) {
      String filter = draws.oneIn(4) ? " FILTER (WHERE " + scalars.condition(scope, 1) + ")" : "";
      String quantifier = distinct && draws.oneIn(2) ? "DISTINCT " : "";
      measures.add(measure(scope, quantifier) + filter + " AS " + draws.name());
    }
    String columns =
        Stream.concat(keys.stream(), measures.stream()).collect(Collectors.joining(",\n      "));
    String ordinals =
        IntStream.rangeClosed(1, keys.size())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(", "));
    String groups =
        keys.isEmpty() ? "" : " GROUP BY " + ordinals + (draws.oneIn(8) ? " WITH ROLLUP" : "");
    return Step.sql("SELECT " + columns + " FROM previous" + groups);
  }

  private Term key(Scope scope) {
    return draws.oneOf(
        () -> scalars.scalar(scope, 0),
        () -> scalars.scalar(scope, 2),
        () ->
            draws.oneIn(2)
                ? scalars.constant()
                : scope.draw(draws, Term::isOrdered).orElseGet(scalars::constant));
  }

  private String measure(Scope scope, String quantifier) {
    return draws.oneOf(
        () -> "count(*)",
        () ->
            "%s(%s(%s))"
                .formatted(
                    draws.pick("size", "size", "array_max"),
                    draws.pick("collect_list", "collect_set"),
                    scalars.whole(scope)),
        () -> "count(%s%s)".formatted(quantifier, key(scope)),
        () -> "count(%s%s)".formatted(quantifier, scalars.constant()),
        () -> "count(%s%s, %s)".formatted(quantifier, key(scope), key(scope)),
        () -> "%s(%s)".formatted(draws.pick("min", "max"), key(scope)),
        () -> "%s(%s%s)".formatted(draws.pick("sum", "avg"), quantifier, scalars.number(scope, 0)),
        () ->
            "%s(%s%s)"
                .formatted(
                    draws.pick("sum", "avg", "try_sum"), quantifier, scalars.number(scope, 2)),
        () ->
            "%s(%s)"
                .formatted(
                    draws.pick("count_if", "bool_or", "every"), scalars.condition(scope, 2)));
  }

  /** Takes whether the frame still has the columns that tell a row's file. */
  Step observer(Scope scope, boolean knowsFiles) {
    Term value = scalars.value(scope, 1);
    Term key = scalars.whole(scope);
    Step pair = Step.select(List.of(key + " AS k", value + " AS v"));
    Supplier<Step> numbered =
        () ->
            beside(
                value,
                draws.pick("rand(7)", "monotonically_increasing_id()", "spark_partition_id()"));
    return draws.oneOf(
        () ->
            pair.then(
                Step.sql(
                    "SELECT %s(v) AS seen, count(*) AS n FROM previous%s"
                        .formatted(
                            draws.pick(
                                "first", "last", "any_value", "collect_list", "collect_list"),
                            draws.pick("", " GROUP BY k")))),
        () -> pair.then(new Step("dropDuplicates(\"k\")", false, rows -> rows.dropDuplicates("k"))),
        () -> pair.then(new Step("sample(0.4, 7)", true, rows -> rows.sample(0.4, 7))),
        () -> Step.where("rand(7) < 0.5").then(pair),
        numbered,
        () ->
            knowsFiles
                ? beside(
                    value,
                    draws.pick(
                        "input_file_name()",
                        "input_file_block_start()",
                        "_metadata",
                        "_metadata.row_index",
                        "_metadata.file_name"))
                : numbered.get());
  }

  private static Step beside(Term value, String observer) {
    return Step.select(List.of(value + " AS v", observer + " AS seen"));
  }
}
