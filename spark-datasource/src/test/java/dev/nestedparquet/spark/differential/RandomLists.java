package dev.nestedparquet.spark.differential;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Random views of lists and maps, lookups in them, and reductions of them. */
final class RandomLists {
  private final Draws draws;
  private final RandomScalars scalars;

  RandomLists(Draws draws, RandomScalars scalars) {
    this.draws = draws;
    this.scalars = scalars;
  }

  /** An array or a map. */
  Term list(Scope scope, int depth) {
    if (depth == 0 || draws.oneIn(3)) {
      return scalars.stored(scope, depth, Term::isList).orElseGet(() -> made(scope));
    }
    Term list = list(scope, depth - 1);
    return list.type() instanceof MapType map
        ? mapView(list, map, scope, depth - 1)
        : arrayView(list, scope, depth - 1);
  }

  Term array(Scope scope, int depth) {
    Term list = list(scope, depth);
    return list.type() instanceof MapType map ? asArray(list, map) : list;
  }

  private Term made(Scope scope) {
    Term element = scope.draw(draws, type -> true).orElseThrow();
    return Term.array(
        element.type(), "array(%s, %s)", element, scalars.like(scope, element.type()));
  }

  private Term asArray(Term map, MapType type) {
    StructType entry = new StructType().add("key", type.keyType()).add("value", type.valueType());
    return draws.pick(
        List.of(
            Term.array(type.keyType(), "map_keys(%s)", map),
            Term.array(type.valueType(), "map_values(%s)", map),
            Term.array(entry, "map_entries(%s)", map)));
  }

  private Term mapView(Term map, MapType type, Scope scope, int depth) {
    Term key = draws.variable(type.keyType());
    Term value = draws.variable(type.valueType());
    Scope inner = scope.with(key, value);
    return draws.oneOf(
        () -> asArray(map, type),
        () ->
            Term.of(
                type,
                "map_filter(%s, (%s, %s) -> %s)",
                map,
                key,
                value,
                scalars.condition(inner, depth)),
        () -> Term.of(type, "transform_keys(%s, (%s, %s) -> upper(%2$s))", map, key, value),
        () -> Term.of(type, "map_concat(%s, %1$s)", map),
        () -> {
          Term body = scalars.value(inner, depth);
          MapType result = DataTypes.createMapType(type.keyType(), body.type());
          return Term.of(result, "transform_values(%s, (%s, %s) -> %s)", map, key, value, body);
        });
  }

  private Term arrayView(Term array, Scope scope, int depth) {
    Term element = draws.variable(array.element());
    Term index = draws.variable(IntegerType);
    boolean indexed = draws.oneIn(3);
    String head = indexed ? "(%s, %s)".formatted(element, index) : element.sql();
    Scope inner = indexed ? scope.with(index, element) : scope.with(element);
    Supplier<Term> transform =
        () -> {
          Term body = scalars.value(inner, depth + draws.below(2));
          return Term.array(body.type(), "transform(%s, %s -> %s)", array, head, body);
        };
    Supplier<Term> filter =
        () ->
            Term.of(
                array.type(),
                "filter(%s, %s -> %s)",
                array,
                head,
                scalars.condition(inner, depth + draws.below(2)));
    return draws.oneOf(
        transform,
        transform,
        filter,
        filter,
        () -> fieldOfEach(array).orElseGet(transform),
        () -> {
          Term body = array(inner, depth);
          return array.element() instanceof ArrayType nested
              ? Term.of(nested, "flatten(%s)", array)
              : Term.of(body.type(), "flatten(transform(%s, %s -> %s))", array, head, body);
        },
        () -> zip(array, array(scope, 0), scope, depth),
        () -> rearranged(array, scope),
        () -> rearranged(array, scope),
        () -> {
          Term value = scalars.value(inner, 0);
          return Term.of(
              DataTypes.createMapType(StringType, value.type()),
              "map_from_entries(transform(%s, %s -> struct(coalesce(%s, ''), %s)))",
              array,
              head,
              scalars.text(inner, depth),
              value);
        });
  }

  private Optional<Term> fieldOfEach(Term array) {
    if (!(array.element() instanceof StructType struct)) {
      return Optional.empty();
    }
    StructField field = draws.pick(List.of(struct.fields()));
    return Optional.of(Term.array(field.dataType(), "%s.`%s`", array, field.name()));
  }

  private Term zip(Term left, Term right, Scope scope, int depth) {
    if (draws.oneIn(2)) {
      // The cast names the fields, which would otherwise be named after the arguments.
      ArrayType pairs =
          DataTypes.createArrayType(
              new StructType().add("a", left.element()).add("b", right.element()));
      String pair = draws.name();
      return Term.of(
          pairs,
          "transform(arrays_zip(slice(%s, 1, 9), slice(%s, 1, 9)), %s -> named_struct('a', %3$s.`0`, 'b', %3$s.`1`))",
          left,
          right,
          pair);
    }
    Term first = draws.variable(left.element());
    Term second = draws.variable(right.element());
    Term body = scalars.value(scope.with(first, second), depth);
    return Term.array(
        body.type(), "zip_with(%s, %s, (%s, %s) -> %s)", left, right, first, second, body);
  }

  private Term rearranged(Term array, Scope scope) {
    String format =
        Term.isOrdered(array.type()) && draws.oneIn(4)
            ? draws.pick("sort_array(%s)", "array_distinct(%s)", "array_sort(%s)")
            : draws.pick(
                "slice(%s, 2, 2)",
                "slice(%s, -2, 5)",
                "slice(%s, 1, abs(%s))",
                "reverse(%s)",
                "coalesce(%s, array())",
                "coalesce(%s, array())",
                "concat(%s, %1$s)",
                "array_compact(%s)",
                "IF(%3$s, %1$s, NULL)");
    return Term.of(array.type(), format, array, index(scope), scalars.condition(scope, 0));
  }

  /** One element of an array, or one value of a map. */
  Term lookup(Scope scope, int depth) {
    Term list = list(scope, depth);
    if (list.type() instanceof MapType map) {
      String format = draws.pick("%s[%s]", "element_at(%s, %s)", "try_element_at(%s, %s)");
      return Term.of(map.valueType(), format, list, scalars.like(scope, map.keyType()));
    }
    String format =
        draws.pick(
            "get(%s, 0)",
            "get(%s, %s)",
            "try_element_at(%s, -1)",
            "try_element_at(%s, 2)",
            "try_element_at(%s, nullif(%s, 0))",
            "IF(size(%s) > 1, %1$s[1], NULL)",
            "CASE WHEN size(%s) > 0 THEN element_at(%1$s, -1) END",
            draws.oneIn(4) ? "%s[0]" : "get(%s, 1)");
    return Term.of(list.element(), format, list, index(scope));
  }

  private String index(Scope scope) {
    return "CAST(%s %% 3 AS INT)".formatted(scalars.whole(scope));
  }

  String numberOf(Scope scope, int depth) {
    Term array = array(scope, depth);
    Term element = draws.variable(array.element());
    Term sum = draws.variable(DoubleType);
    Scope inner = scope.with(element);
    return draws.oneOf(
        () -> "size(%s)".formatted(list(scope, depth + 1)),
        () -> "%s(%s)".formatted(draws.pick("size", "array_size", UserFunctions.SIZE), array),
        () ->
            "%s(transform(%s, %s -> %s))"
                .formatted(
                    draws.pick("array_min", "array_max"),
                    array,
                    element,
                    scalars.number(inner, depth)),
        () ->
            Term.isScalar(array.element())
                ? "array_position(%s, %s)".formatted(array, scalars.like(scope, array.element()))
                : "cardinality(%s)".formatted(array),
        () ->
            draws
                .pick(
                    "aggregate(%s, 0D, (%s, %s) -> %2$s + %s)",
                    "aggregate(%s, 0.1D, (%s, %s) -> %2$s * 0.7D + coalesce(%s, 0), %2$s -> -%2$s)",
                    "aggregate(%s, CAST(NULL AS DOUBLE), (%s, %s) -> greatest(%2$s, %s))")
                .formatted(array, sum, element, scalars.number(scope.with(sum, element), depth)));
  }

  String conditionOn(Scope scope, int depth) {
    Term list = list(scope, depth);
    if (list.type() instanceof MapType map) {
      return "map_contains_key(%s, %s)".formatted(list, scalars.like(scope, map.keyType()));
    } else if (draws.oneIn(6)) {
      return "(size(%s) %s)".formatted(list, draws.pick("> 0", "= 0", "< 2", ">= 2"));
    } else if (Term.isScalar(list.element()) && draws.oneIn(2)) {
      return "array_contains(%s, %s)".formatted(list, scalars.like(scope, list.element()));
    }
    Term element = draws.variable(list.element());
    return "%s(%s, %s -> %s)"
        .formatted(
            draws.pick("exists", "forall"),
            list,
            element,
            scalars.condition(scope.with(element), depth + draws.below(2)));
  }
}
