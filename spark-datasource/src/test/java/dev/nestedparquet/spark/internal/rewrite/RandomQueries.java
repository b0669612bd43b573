package dev.nestedparquet.spark.internal.rewrite;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.spark.internal.Catalyst;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Random SQL over a table {@code t}, of only those shapes that the rewrite promises to take. */
final class RandomQueries {
  private record Term(String sql, DataType type) {}

  private final Random random;
  private final StructType table;
  private int names;

  RandomQueries(Random random, StructType table) {
    this.random = random;
    this.table = table;
  }

  String next() {
    List<Term> scope = new ArrayList<>();
    for (StructField field : table.fields()) {
      scope.add(new Term(field.name(), field.dataType()));
    }
    String from = "t";
    int generators = random.nextInt(4);
    for (int i = 0; i < generators; i++) {
      from += lateralView(scope);
      if (random.nextInt(3) == 0) {
        from = subquery(from, scope);
      }
    }
    List<String> columns = new ArrayList<>();
    if (generators == 0) {
      columns.add(random.nextBoolean() ? size(scope) : listTest(scope, scope, 1));
    }
    for (int i = random.nextInt(4); i > 0; i--) {
      columns.add(column(scope));
    }
    from += where(scope);
    return columns.isEmpty() || random.nextInt(4) == 0
        ? aggregate(from, columns, scope)
        : "SELECT " + String.join(", ", columns) + " FROM " + from;
  }

  private String aggregate(String from, List<String> keys, List<Term> scope) {
    List<String> columns = new ArrayList<>(keys);
    columns.add("count(*)");
    columns.add("count(" + pick(scalars(scope)).sql() + ")");
    if (random.nextBoolean()) {
      columns.add("sum(" + size(scope) + ")");
    }
    if (random.nextBoolean()) {
      columns.add("max(CASE WHEN " + condition(scope, scope, 1) + " THEN id END)");
    }
    return "SELECT " + String.join(", ", columns) + " FROM " + from + " GROUP BY ALL";
  }

  private String subquery(String from, List<Term> scope) {
    String where = where(scope);
    String name = name();
    Term kept = pick(reachable(scope));
    scope.add(new Term(name, kept.type()));
    return "(SELECT *, %s AS %s FROM %s%s)".formatted(kept.sql(), name, from, where);
  }

  private String where(List<Term> scope) {
    return random.nextBoolean() ? "" : " WHERE " + condition(scope, scope, 2);
  }

  private String lateralView(List<Term> scope) {
    // Later terms are the deeper ones, which would seldom be picked otherwise.
    List<Term> lists = lists(scope);
    Term list = random.nextBoolean() ? lists.get(lists.size() - 1) : pick(lists);
    boolean positions = random.nextInt(3) == 0;
    list = view(list, !positions);
    String function = positions ? "posexplode" : "explode";
    List<DataType> types = new ArrayList<>(positions ? List.of(DataTypes.IntegerType) : List.of());
    if (list.type() instanceof MapType map) {
      types.addAll(List.of(map.keyType(), map.valueType()));
    } else if (!positions && element(list) instanceof StructType struct && random.nextBoolean()) {
      function = "inline";
      Arrays.stream(struct.fields()).forEach(field -> types.add(field.dataType()));
    } else {
      types.add(element(list));
    }
    List<Term> outputs = types.stream().map(type -> new Term(name(), type)).toList();
    scope.addAll(outputs);
    String call = pick(List.of("%s", "%s", "OUTER %s", "%s_outer")).formatted(function);
    return " LATERAL VIEW %s(%s) %s AS %s"
        .formatted(
            call, list.sql(), name(), outputs.stream().map(Term::sql).collect(joining(", ")));
  }

  /** The list, or one that is made from it element by element. */
  private Term view(Term list, boolean mayFilter) {
    if (random.nextInt(5) < 3) {
      return list;
    }
    if (list.type() instanceof MapType) {
      return asArray(list);
    }
    Term element = new Term(name(), element(list));
    if (mayFilter && random.nextBoolean()) {
      String test = condition(List.of(element), List.of(element), 1);
      String filtered = "filter(%s, %s -> %s)".formatted(list.sql(), element.sql(), test);
      return view(new Term(filtered, list.type()), true);
    }
    if (element.type() instanceof StructType struct && random.nextBoolean()) {
      StructField field = pick(List.of(struct.fields()));
      return view(array(list.sql() + "." + field.name(), field.dataType()), mayFilter);
    }
    Term part = pick(reachable(List.of(element)));
    Term body =
        switch (random.nextInt(4)) {
          case 0 -> new Term(part.sql() + " IS NULL", DataTypes.BooleanType);
          case 1 ->
              new Term(
                  "named_struct('a', " + part.sql() + ", 'b', 7)",
                  new StructType().add("a", part.type()).add("b", DataTypes.IntegerType));
          default -> part;
        };
    String mapped = "transform(%s, %s -> %s)".formatted(list.sql(), element.sql(), body.sql());
    return view(array(mapped, body.type()), mayFilter);
  }

  private Term asArray(Term list) {
    if (list.type() instanceof MapType map) {
      return random.nextBoolean()
          ? array("map_keys(" + list.sql() + ")", map.keyType())
          : array("map_values(" + list.sql() + ")", map.valueType());
    }
    return list;
  }

  private String column(List<Term> scope) {
    return switch (random.nextInt(8)) {
      case 0 -> size(scope);
      case 1 -> listTest(scope, scope, 1);
      case 2 -> pick(reachable(scope)).sql() + " IS NULL";
      default ->
          pick(reachable(scope).stream().filter(term -> !Catalyst.holdsList(term.type())).toList())
              .sql();
    };
  }

  /** A condition on {@code own}, or on {@code visible}, which adds the rows around it. */
  private String condition(List<Term> own, List<Term> visible, int depth) {
    int choice = random.nextInt(depth == 0 ? 4 : 10);
    if (choice >= 8) {
      String operator = choice == 8 ? " AND " : " OR ";
      return "("
          + condition(own, visible, depth - 1)
          + operator
          + condition(own, visible, depth - 1)
          + ")";
    } else if (choice >= 4 && !lists(own).isEmpty()) {
      return choice == 4
          ? size(own) + pick(List.of(" > 0", " = 0", " < 2", " >= 2"))
          : pick(List.of("", "NOT ")) + listTest(own, visible, depth - 1);
    } else if (choice == 0 || scalars(own).isEmpty()) {
      return pick(reachable(own)).sql() + pick(List.of(" IS NULL", " IS NOT NULL", " IS NOT NULL"));
    }
    Term left = pick(scalars(own));
    return left.sql()
        + pick(List.of(" = ", " <> ", " < ", " >= ", " >= "))
        + operand(left, visible);
  }

  private String size(List<Term> scope) {
    return "size(" + view(pick(lists(scope)), true).sql() + ")";
  }

  private String listTest(List<Term> own, List<Term> visible, int depth) {
    Term list = asArray(view(pick(lists(own)), true));
    Term element = new Term(name(), element(list));
    // Of the rows that a query has joined, only the record is sure to be above every list.
    List<Term> above = new ArrayList<>(List.of(new Term("id", DataTypes.LongType)));
    if (!Catalyst.isNested(element.type()) && random.nextBoolean()) {
      return "array_contains(%s, %s)".formatted(list.sql(), operand(element, above));
    }
    if (own.size() == 1) {
      above.addAll(visible);
    }
    above.add(element);
    return "%s(%s, %s -> %s)"
        .formatted(
            pick(List.of("exists", "forall")),
            list.sql(),
            element.sql(),
            condition(List.of(element), above, depth));
  }

  private String operand(Term left, List<Term> visible) {
    List<Term> alike =
        scalars(visible).stream()
            .filter(term -> term.type().equals(left.type()) && !term.equals(left))
            .toList();
    if (!alike.isEmpty() && random.nextInt(3) == 0) {
      return pick(alike).sql();
    }
    List<String> values =
        switch (left.type().typeName()) {
          case "string" -> List.of("''", "'a'", "'ab'", "'b'", "'雪'");
          case "boolean" -> List.of("true", "false");
          case "double", "float" -> List.of("0", "'-0.0'", "'NaN'", "1.5", "12");
          default -> List.of("0", "1", "2", "7", "30");
        };
    return "CAST(" + pick(values) + " AS " + left.type().sql() + ")";
  }

  private static List<Term> reachable(List<Term> terms) {
    List<Term> all = new ArrayList<>();
    for (Term term : terms) {
      all.add(term);
      if (term.type() instanceof StructType struct) {
        for (StructField field : struct.fields()) {
          all.addAll(
              reachable(List.of(new Term(term.sql() + "." + field.name(), field.dataType()))));
        }
      }
    }
    return all;
  }

  private static List<Term> scalars(List<Term> terms) {
    return reachable(terms).stream().filter(term -> !Catalyst.isNested(term.type())).toList();
  }

  private static List<Term> lists(List<Term> terms) {
    return reachable(terms).stream()
        .filter(term -> term.type() instanceof ArrayType || term.type() instanceof MapType)
        .toList();
  }

  private static Term array(String sql, DataType element) {
    return new Term(sql, DataTypes.createArrayType(element));
  }

  private static DataType element(Term list) {
    return ((ArrayType) list.type()).elementType();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String name() {
    return "x" + names++;
  }
}
