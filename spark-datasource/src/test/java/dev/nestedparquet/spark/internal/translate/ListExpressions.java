package dev.nestedparquet.spark.internal.translate;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Draws rows of lists, and SQL expressions over them. */
final class ListExpressions {
  /** A column is named after its kind of value. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          """
          int INT, int2 INT, double DOUBLE, text STRING, bool BOOLEAN, item STRUCT<k: STRING, n: INT, xs: ARRAY<INT>>,
          ints ARRAY<INT>, ints2 ARRAY<INT>, doubles ARRAY<DOUBLE>, texts ARRAY<STRING>, floats ARRAY<FLOAT>,
          bytes ARRAY<TINYINT>, longs ARRAY<BIGINT>, wides ARRAY<DECIMAL(30, 2)>, lists ARRAY<ARRAY<INT>>,
          items ARRAY<STRUCT<k: STRING, n: INT, xs: ARRAY<INT>>>, map MAP<STRING, INT>,
          index MAP<INT, STRUCT<k: STRING, n: INT, xs: ARRAY<INT>>>
          """);

  /**
   * The kind of a result, then SQL all of whose functions have a kernel. {@code {int}} stands for a
   * value of that kind, and {@code {int,text:bool}} for a lambda. No position is the smallest
   * integer, for which Spark reads outside the list.
   */
  static final List<String> FORMS =
      """
      int {int} + {int}
      int {int} % {int}
      int if({bool}, {int}, {int})
      int {item}.n
      int size({ints})
      int size({items})
      int size({map})
      int size({index})
      int size({lists})
      int {ints}[{int}]
      int get({ints}, {int})
      int element_at({ints}, {int} % 40)
      int try_element_at({ints}, {int} % 40)
      int try_element_at({ints}, 2)
      int element_at({ints}, -1)
      int {map}[{text}]
      int element_at({map}, {text})
      int array_min({ints})
      int array_max({ints})
      int aggregate({ints}, {int}, {int,int:int})
      int aggregate({ints}, {int}, (s, x) -> s + x)
      int aggregate({ints}, 0, (s, x) -> x % {int} + s)
      int aggregate({items}, 0, {int,item:int}, {int:int})
      int aggregate({items}, 0, (s, x) -> s + aggregate(x.xs, 0, (t, y) -> t + y))
      int aggregate({items}, {item}, {item,item:item}, {item:int})
      double {double} * {double}
      double get({doubles}, {int})
      double array_min({doubles})
      double array_max({doubles})
      double aggregate({doubles}, {double}, (s, x) -> s + x * {double})
      double aggregate({doubles}, 0D, {double,double:double})
      text {item}.k
      text {texts}[{int}]
      text array_min({texts})
      text array_max({texts})
      text array_join({texts}, {text})
      text array_join({texts}, ', ', '?')
      text aggregate({texts}, {text}, (s, x) -> if(x > s, x, s))
      bool {int} < {int}
      bool {double} >= {double}
      bool {text} = {text}
      bool {bool} AND {bool}
      bool {bool} OR {bool}
      bool {item} IS NULL
      bool {ints} IS NULL
      bool array_contains({ints}, {int})
      bool array_contains({doubles}, {double})
      bool array_contains({texts}, {text})
      bool map_contains_key({map}, {text})
      bool exists({ints}, {int:bool})
      bool exists({items}, {item:bool})
      bool exists({ints}, x -> 7 % x = 1)
      bool forall({ints}, x -> 7 % x = 1)
      bool forall({doubles}, {double:bool})
      bool forall({lists}, {ints:bool})
      item {items}[{int}]
      item try_element_at(filter({items}, {item:bool}), 1)
      item {index}[{int}]
      item named_struct('k', {text}, 'n', {int}, 'xs', {ints})
      ints {item}.xs
      ints {items}.n
      ints get({lists}, {int})
      ints if({bool}, {ints}, {ints})
      ints coalesce({ints}, {ints})
      ints coalesce({ints}, array())
      ints coalesce({items}, array()).n
      ints if({bool}, array(), {items}).n
      ints if({bool}, NULL, {item}).xs
      ints (CASE WHEN {bool} THEN NULL WHEN {bool} THEN {items} WHEN {bool} THEN NULL ELSE array() END).n
      ints (CASE WHEN {bool} THEN {items} WHEN {bool} THEN array() WHEN {bool} THEN {items} END).n
      ints flatten(coalesce(if({bool}, {lists}, NULL), array()))
      ints array({int}, {int}, NULL)
      ints map_values({map})
      ints map_keys({index})
      ints slice({ints}, {int}, if({bool}, 2, size({ints}) - 1))
      ints flatten({lists})
      ints filter({ints}, {int,int:bool})
      ints transform({ints}, {int,int:int})
      ints transform({ints}, x -> 7 % x)
      ints transform({items}, {item:int})
      ints zip_with({ints}, {texts}, {int,text:int})
      ints zip_with({items}, {ints}, {item,int:int})
      ints array_distinct({ints})
      ints sort_array({ints})
      ints sort_array({ints}, false)
      ints array_sort({ints})
      ints array_sort(transform({ints}, (x, i) -> -i))
      ints aggregate({lists}, {ints}, {ints,ints:ints})
      doubles transform({doubles}, {double:double})
      doubles filter({doubles}, {double:bool})
      doubles array_sort({doubles})
      texts {items}.k
      texts map_keys({map})
      texts transform({items}, {item:text})
      texts filter({texts}, {text:bool})
      texts array_distinct({texts})
      texts array_sort({texts})
      lists {items}.xs
      lists array({ints}, {ints})
      lists transform({ints}, {int:ints})
      lists transform({lists}, {ints:ints})
      lists filter({lists}, {ints:bool})
      items filter({items}, {item,int:bool})
      items transform({items}, {item:item})
      items slice({items}, 2, 3)
      items map_values({index})
      items array({item}, {item})
      ints arrays_zip(ints, items).items.n
      map map_filter({map}, {text,int:bool})
      map transform_values({map}, {text,int:int})
      ints map_values(transform_values({index}, {int,item:int}))
      map transform_keys({map}, {text,int:text})
      map map_from_entries(transform({items}, x -> struct(x.k, x.n)))
      map map_from_entries(transform({items}, x -> if(x.n > 0, struct(x.k, x.n), NULL)))
      map map_from_entries(map_entries({map}))
      map map_from_arrays({texts}, {ints})
      index map_filter({index}, {int,item:bool})
      index transform_keys({index}, {int,item:int})
      index transform_values({index}, {int,item:item})
      index map_from_arrays(map_keys({index}), map_values({index}))
      other arrays_zip({ints}, {items}, {doubles})
      other arrays_zip(items.k, items.xs)
      other map_entries({index})
      other array_position({ints}, {int})
      other array_position({doubles}, {double})
      other array_position({texts}, {text})
      other array_position(wides, get(wides, 2))
      other array_max(wides)
      other array_distinct(wides)
      other sort_array(wides)
      other array_min(floats)
      other aggregate(floats, 1F, (s, x) -> s + x)
      other aggregate(bytes, 0Y, (s, x) -> s + x)
      other aggregate(longs, 0L, (s, x) -> s + x)
      """
          .lines()
          .toList();

  /** Forms that run as Spark's own code, on what kernels gave it and within their lambdas. */
  private static final List<String> EXTERNAL_FORMS =
      List.of(
          "int length({text})",
          "int int({text})",
          "text upper({text})",
          "ints reverse({ints})",
          "ints array_repeat({int}, 2)",
          "items concat({items}, {items})",
          "doubles array_distinct({doubles})");

  private static final Pattern HOLE = Pattern.compile("\\{(?:([a-z,]+):)?([a-z]+)}");

  private static final Map<String, String> ITEM_FIELDS =
      Map.of("text", "k", "int", "n", "ints", "xs");

  private record Name(String kind, String sql) {}

  private final Random random;
  private int variables;

  ListExpressions(Random random) {
    this.random = random;
  }

  /** A form whose holes have expressions that nest at most so deep. */
  String fill(String form, int depth) {
    return fill(form, depth, List.of());
  }

  private String fill(String form, int depth, List<Name> scope) {
    Matcher holes = HOLE.matcher(form.substring(form.indexOf(' ') + 1));
    return holes.replaceAll(
        hole ->
            hole.group(1) == null
                ? draw(hole.group(2), depth, scope)
                : lambda(hole.group(1), hole.group(2), depth, scope));
  }

  private String lambda(String parameters, String kind, int depth, List<Name> scope) {
    List<Name> inner = new ArrayList<>(scope);
    List<String> names = new ArrayList<>();
    for (String parameter : parameters.split(",", -1)) {
      names.add("v" + variables++);
      inner.add(new Name(parameter, names.get(names.size() - 1)));
    }
    String head = names.size() == 1 ? names.get(0) : "(" + String.join(", ", names) + ")";
    return head + " -> " + draw(kind, depth, inner);
  }

  private String draw(String kind, int depth, List<Name> scope) {
    if (depth > 0 && random.nextInt(5) > 0) {
      List<String> forms =
          Stream.concat(FORMS.stream(), EXTERNAL_FORMS.stream())
              .filter(form -> form.startsWith(kind + " "))
              .toList();
      return "(" + fill(pick(forms), depth - 1, scope) + ")";
    }
    List<String> known = new ArrayList<>();
    for (Name name : scope) {
      if (name.kind().equals(kind)) {
        known.add(name.sql());
      } else if (name.kind().equals("item") && ITEM_FIELDS.containsKey(kind)) {
        known.add(name.sql() + "." + ITEM_FIELDS.get(kind));
      } else if (kind.equals("bool")) {
        known.add("(" + name.sql() + (name.kind().equals("int") ? " > int)" : " IS NOT NULL)"));
      }
    }
    if (!known.isEmpty() && random.nextInt(4) > 0) {
      return pick(known);
    }
    return kind.startsWith("int") && random.nextBoolean() ? kind + "2" : kind;
  }

  Row row() {
    return struct(SCHEMA);
  }

  private Row struct(StructType type) {
    return RowFactory.create(
        Arrays.stream(type.fields()).map(StructField::dataType).map(this::valueOrNull).toArray());
  }

  private Object valueOrNull(DataType type) {
    return random.nextInt(10) == 0 ? null : value(type);
  }

  private Object value(DataType type) {
    if (type instanceof StructType struct) {
      return struct(struct);
    } else if (type instanceof ArrayType list) {
      int length = random.nextInt(25) == 0 ? 30 : random.nextInt(5);
      return Stream.generate(() -> valueOrNull(list.elementType())).limit(length).toList();
    } else if (type instanceof MapType map) {
      Map<Object, Object> entries = new LinkedHashMap<>();
      for (int i = random.nextInt(5); i > 0; i--) {
        entries.put(value(map.keyType()), valueOrNull(map.valueType()));
      }
      return entries;
    }
    return switch (type.simpleString()) {
      case "boolean" -> random.nextBoolean();
      case "tinyint" -> (byte) (random.nextInt(200) - 100);
      case "int" ->
          random.nextInt(20) == 0
              ? pick(List.of(Integer.MAX_VALUE, -Integer.MAX_VALUE))
              : random.nextInt(8) - 3;
      case "bigint" -> random.nextLong() >> 1;
      case "float" -> random.nextFloat() * 1000;
      case "double" ->
          pick(
              List.of(
                  0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, 0.1, 0.7, -2.5, 1e16, -1e16));
      case "string" -> pick(List.of("", "a", "b", "ab", "é", "1", "2", "longer than one word"));
      default ->
          BigDecimal.valueOf(random.nextInt(5) - 2)
              .scaleByPowerOfTen(random.nextBoolean() ? 25 : -1);
    };
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
