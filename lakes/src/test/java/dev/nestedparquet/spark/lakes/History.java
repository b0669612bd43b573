package dev.nestedparquet.spark.lakes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A table that random statements change. Its columns {@code id} and {@code region} stay. */
abstract class History {
  static final String COLUMNS =
      """
      id bigint, region string, n int, day date, info struct<a: int, b: string>,
      items array<struct<qty: int, price: float, amount: decimal(6, 2), at: timestamp, tags: array<string>>>,
      attrs map<string, struct<x: int, y: string>>, grid array<array<struct<cell: int>>>""";

  private static final List<String> STRUCTS =
      List.of("", "info.", "items.element.", "attrs.value.");
  private static final List<String> NEW_TYPES =
      List.of("int", "string", "float", "array<int>", "struct<p: int, q: string>");

  final String table;
  final Random random;
  final List<String> statements = new ArrayList<>();
  int nextId;
  private int nextName;

  History(String table, Random random) {
    this.table = table;
    this.random = random;
  }

  /** The changes that only this format has, or that it spells in its own way. */
  abstract List<Runnable> ownChanges();

  /** The types that a field of this type may get. */
  abstract List<String> widerTypes(DataType type);

  /** What {@code VERSION AS OF} takes for the present snapshot. */
  abstract long version();

  /** Every kind of change, once each and in a random order. */
  List<Runnable> changes() {
    List<Runnable> changes = new ArrayList<>(ownChanges());
    changes.addAll(
        List.of(
            this::append,
            this::delete,
            this::update,
            this::addField,
            this::replaceField,
            this::swapNames,
            this::widen));
    Collections.shuffle(changes, random);
    return changes;
  }

  StructType schema() {
    return Lake.SPARK.table(table).schema();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void run(String statement, Object... arguments) {
    statements.add(statement.formatted(arguments));
    Lake.sql(statement, arguments);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  void append() {
    int from = nextId;
    nextId += 50 + random.nextInt(300);
    String values =
        Arrays.stream(schema().fields())
            .map(column -> column.name().equals("id") ? "id" : value(column.dataType(), "id"))
            .collect(Collectors.joining(", "));
    Lake.sql("INSERT INTO %s SELECT %s FROM range(%d, %d, 1, 1)", table, values, from, nextId);
    statements.add("Append the ids from %d to %d".formatted(from, nextId));
  }

  private void delete() {
    run("DELETE FROM %s WHERE %s", table, someRows());
  }

  private void update() {
    run(
        "UPDATE %s SET items = %s WHERE %s",
        table, value(schema().apply("items").dataType(), "id"), someRows());
  }

  private String someRows() {
    int from = random.nextInt(nextId);
    return random.nextBoolean()
        ? "id %% %d = 1".formatted(2 + random.nextInt(9))
        : "id BETWEEN %d AND %d".formatted(from, from + random.nextInt(120));
  }

  private void addField() {
    run(
        "ALTER TABLE %s ADD COLUMN %s%s %s%s",
        table, anyStruct(), newName(), pick(NEW_TYPES), pick(List.of("", " FIRST")));
  }

  /** The new field has the name of one that old files hold, but none of its values. */
  private void replaceField() {
    String struct = anyStruct();
    StructField field = pick(changeable(struct));
    run("ALTER TABLE %s DROP COLUMN %s%s", table, struct, field.name());
    run("ALTER TABLE %s ADD COLUMN %s%s %s", table, struct, field.name(), pick(NEW_TYPES));
  }

  private void swapNames() {
    String struct = anyStruct();
    List<StructField> fields = new ArrayList<>(changeable(struct));
    Collections.shuffle(fields, random);
    String rename = "ALTER TABLE %s RENAME COLUMN %s%s TO %s";
    run(rename, table, struct, fields.get(0).name(), "spare");
    run(rename, table, struct, fields.get(1).name(), fields.get(0).name());
    run(rename, table, struct, "spare", fields.get(1).name());
  }

  private void widen() {
    List<String> changes = new ArrayList<>();
    for (String struct : STRUCTS) {
      for (StructField field : changeable(struct)) {
        widerTypes(field.dataType())
            .forEach(type -> changes.add(struct + field.name() + " TYPE " + type));
      }
    }
    if (!changes.isEmpty()) {
      run("ALTER TABLE %s ALTER COLUMN %s", table, pick(changes));
    }
  }

  /** The prefix of a struct's fields. */
  String anyStruct() {
    return pick(STRUCTS);
  }

  String newName() {
    return "f" + nextName++;
  }

  List<StructField> fields(String struct) {
    DataType type =
        struct.isEmpty()
            ? schema()
            : schema().apply(struct.substring(0, struct.indexOf('.'))).dataType();
    if (type instanceof ArrayType array) {
      type = array.elementType();
    } else if (type instanceof MapType map) {
      type = map.valueType();
    }
    return List.of(((StructType) type).fields());
  }

  private List<StructField> changeable(String struct) {
    List<String> fixed = List.of("id", "region", "info", "items", "attrs");
    return fields(struct).stream().filter(field -> !fixed.contains(field.name())).toList();
  }

  /** An expression for a value that depends on a number, and is null now and then. */
  private String value(DataType type, String number) {
    String hash = "pmod(hash(%s, %d), 1000)".formatted(number, random.nextInt(1000));
    String element = "e" + number.length();
    String each =
        "transform(slice(array(1, 2, 3), 1, pmod(%s, 4)), %s -> %%s)".formatted(hash, element);
    String inner = number + " * 4 + " + element;
    String value;
    if (type instanceof StructType struct) {
      value =
          Arrays.stream(struct.fields())
              .map(field -> "'%s', %s".formatted(field.name(), value(field.dataType(), number)))
              .collect(Collectors.joining(", ", "named_struct(", ")"));
    } else if (type instanceof ArrayType array) {
      value = each.formatted(value(array.elementType(), inner));
    } else if (type instanceof MapType map) {
      value =
          "map_from_entries(%s)"
              .formatted(
                  each.formatted(
                      "(concat('k', %s), %s)".formatted(element, value(map.valueType(), inner))));
    } else {
      value = "CAST(%s AS %s)".formatted(scalar(type).replace("?", hash), type.sql());
    }
    return "CASE WHEN %s %% 9 <> 0 THEN %s END".formatted(hash, value);
  }

  private static String scalar(DataType type) {
    return switch (type.typeName()) {
      case "string" -> "concat('s', ? % 4)";
      case "date" -> "date_from_unix_date(? % 5 * 20)";
      case "timestamp", "timestamp_ntz" -> "timestamp_seconds(? * 100000)";
      default -> "? / 8";
    };
  }
}
