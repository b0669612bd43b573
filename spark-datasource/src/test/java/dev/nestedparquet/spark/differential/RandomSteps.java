package dev.nestedparquet.spark.differential;

import static org.apache.spark.sql.functions.expr;

import dev.nestedparquet.spark.internal.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** Random operations on a data frame. Their joins and subqueries read the view {@code t}. */
final class RandomSteps {
  private static final int DEPTH = 2;

  private final Draws draws;
  private final Hazards hazards;
  private final RandomScalars scalars;
  private final StructType table;

  RandomSteps(Draws draws, Hazards hazards, RandomScalars scalars, StructType table) {
    this.draws = draws;
    this.hazards = hazards;
    this.scalars = scalars;
    this.table = table;
  }

  /** Takes whether the input's order is certain, without which a limit has no one answer. */
  Step next(Scope scope, boolean ordered) {
    return draws.oneOf(
        () -> generate(scope),
        () -> generate(scope),
        () -> Step.where(scalars.condition(scope, DEPTH)),
        () -> draws.oneIn(2) ? withColumn(scope) : changeStruct(scope),
        () -> draws.oneIn(2) ? subquery(scope) : join(scope),
        () -> ordered && draws.oneIn(3) ? limit() : rearrange(scope),
        () -> hazards.exist() ? guarded(scope, ordered) : select(scope));
  }

  Step select(Scope scope) {
    List<String> columns = new ArrayList<>(draws.oneIn(6) ? List.of("*") : List.of());
    for (int left = 1 + draws.below(8); left > 0; left--) {
      columns.add(scalars.value(scope, draws.below(DEPTH + 2)) + " AS " + draws.name());
    }
    return Step.select(columns);
  }

  private Step generate(Scope scope) {
    Term list = scalars.lists.list(scope, draws.oneIn(2) ? 0 : DEPTH);
    boolean positions = draws.oneIn(3);
    String function = positions ? "posexplode" : "explode";
    int outputs = (positions ? 1 : 0) + (list.type() instanceof MapType ? 2 : 1);
    if (outputs == 1 && list.element() instanceof StructType struct && draws.oneIn(3)) {
      function = "inline";
      outputs = struct.size();
    }
    String names = Stream.generate(draws::name).limit(outputs).collect(Collectors.joining(", "));
    String outer = draws.oneIn(3) ? "_outer" : "";
    return Step.select(List.of("*", "%s%s(%s) AS (%s)".formatted(function, outer, list, names)));
  }

  private Step withColumn(Scope scope) {
    return withColumn(
        draws.oneIn(4) ? scalars.constant() : scalars.value(scope, DEPTH), draws.name());
  }

  private static Step withColumn(Term value, String name) {
    return new Step(
        "withColumn(\"%s\", expr(\"%s\"))".formatted(name, value),
        true,
        rows -> rows.withColumn(name, expr(value.sql())));
  }

  private Step changeStruct(Scope scope) {
    Optional<Term> found = scope.draw(draws, StructType.class::isInstance);
    if (found.isEmpty()) {
      return withColumn(scope);
    }
    Column struct = expr(found.get().sql());
    List<String> fields = List.of(((StructType) found.get().type()).fieldNames());
    String field = draws.pick(fields);
    Term value = scalars.value(scope, 1);
    String name = draws.name();
    boolean drops = fields.size() > 1 && draws.oneIn(2);
    String target = draws.oneIn(2) ? field : draws.name();
    Column changed =
        drops
            ? struct.dropFields(Scala.seq(List.of(field)))
            : struct.withField(target, expr(value.sql()));
    String call =
        drops
            ? "dropFields(\"%s\")".formatted(field)
            : "withField(\"%s\", expr(\"%s\"))".formatted(target, value);
    return new Step(
        "withColumn(\"%s\", expr(\"%s\").%s)".formatted(name, found.get(), call),
        true,
        rows -> rows.withColumn(name, changed));
  }

  /** The table's columns under fresh names. */
  private Scope renamedTable() {
    return new Scope(
        Stream.of(table.fields()).map(field -> draws.variable(field.dataType())).toList());
  }

  private String from(Scope renamed) {
    String names = renamed.terms().stream().map(Term::sql).collect(Collectors.joining(", "));
    return "t AS %s(%s)".formatted(draws.name(), names);
  }

  private Step subquery(Scope scope) {
    Scope inner = renamedTable();
    String rest = "FROM %s WHERE %s".formatted(from(inner), scalars.condition(inner, 1));
    Term mine = scalars.whole(scope);
    Term theirs = scalars.whole(inner);
    if (draws.oneIn(5)) {
      String format =
          draws.pick("(SELECT max(%s) %s) - %s", "(SELECT count(*) %2$s AND %1$s = %3$s)");
      return withColumn(Term.of(DataTypes.LongType, format, theirs, rest, mine), draws.name());
    }
    String format =
        draws.pick(
            "%s >= (SELECT avg(%s) %s)",
            "%s IN (SELECT %s %s)",
            "%s NOT IN (SELECT %s + 4 %s)",
            "EXISTS (SELECT 1 %3$s AND %1$s = %2$s + 3)",
            "%s > 4 OR EXISTS (SELECT %s %s)");
    return unordered(Step.where(format.formatted(mine, theirs, rest)));
  }

  private Step join(Scope scope) {
    Scope other = renamedTable();
    return Step.sql(
        "SELECT /*+ %s */ * FROM previous %s JOIN (SELECT * FROM %s WHERE %s) other ON %s = %s AND %s"
            .formatted(
                draws.pick(
                    "BROADCAST(other)",
                    "BROADCAST(other)",
                    "BROADCAST(other)",
                    "BROADCAST(previous)",
                    "MERGE(other)",
                    "SHUFFLE_HASH(other)"),
                draws.pick("INNER", "INNER", "LEFT", "FULL", "LEFT SEMI", "LEFT ANTI"),
                from(other),
                scalars.condition(other, 1),
                scope.draw(draws, DataTypes.LongType::equals).orElseGet(() -> scalars.whole(scope)),
                draws.oneIn(3) ? scalars.whole(other) : other.terms().get(table.fieldIndex("id")),
                draws.oneIn(2)
                    ? "true"
                    : scalars.condition(scope.with(other.terms().toArray(Term[]::new)), 1)));
  }

  private Step limit() {
    int count = draws.pick(List.of(1, 2, 5, 40));
    return new Step("limit(" + count + ")", true, rows -> rows.limit(count));
  }

  private Step rearrange(Scope scope) {
    Term key = scalars.scalar(scope, 1);
    String condition = scalars.condition(scope, 1);
    String window =
        draws
            .pick("rank() OVER (PARTITION BY %s ORDER BY %s)", "max(%2$s) OVER (PARTITION BY %1$s)")
            .formatted(key, scalars.whole(scope));
    return draws.pick(
        List.of(
            new Step("repartition(3)", false, rows -> rows.repartition(3)),
            new Step(
                "repartition(expr(\"%s\"))".formatted(key),
                false,
                rows -> rows.repartition(expr(key.sql()))),
            new Step(
                "sort(expr(\"%s\"))".formatted(key), false, rows -> rows.sort(expr(key.sql()))),
            new Step("coalesce(1)", true, rows -> rows.coalesce(1)),
            new Step("cache()", true, Dataset::cache),
            new Step(
                "union(where(\"%s\"))".formatted(condition),
                true,
                rows -> rows.union(rows.where(condition))),
            unordered(withColumn(new Term(window, DataTypes.LongType), draws.name()))));
  }

  /** An operation that drops the rows for which a later one would fail. */
  private Step guarded(Scope scope, boolean ordered) {
    Term whole = scalars.whole(scope);
    String guard = hazards.guard(whole);
    String value = hazards.unguarded(whole);
    Step use =
        draws.oneIn(2)
            ? Step.where(value + " > 0")
            : withColumn(new Term(value, DataTypes.LongType), draws.name());
    String safeValues =
        "SELECT id FROM range(-8, 9) WHERE " + hazards.guard(new Term("id", DataTypes.LongType));
    return draws.oneOf(
        () -> Step.where(guard).then(use),
        () ->
            Step.where("%s = (SELECT max(id) FROM (%s) WHERE id < 3)".formatted(whole, safeValues))
                .then(use),
        () -> unordered(Step.where("%s IN (%s)".formatted(whole, safeValues)).then(use)),
        () -> use.then(unordered(Step.where("%s IN (%s)".formatted(whole, safeValues)))),
        () ->
            Step.select(
                    List.of(
                        "*",
                        "explode(IF(%s, array(1, 2), array())) AS %s"
                            .formatted(guard, draws.name())))
                .then(use),
        () -> use.then(generate(scope)),
        () -> ordered ? use.then(limit()) : use.then(Step.where(guard)),
        () -> ordered ? limit().then(use) : use);
  }

  private static Step unordered(Step step) {
    return new Step(step.text(), false, step.operation());
  }
}
