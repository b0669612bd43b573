package dev.nestedparquet.nrc.testing;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.nrc.Type;
import dev.nestedparquet.nrc.Type.Primitive;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads and writes schemas in Spark's DDL, as in {@code id int, tags array<string>}. */
public final class Ddl {
  private final Deque<String> tokens = new ArrayDeque<>();

  private Ddl(String text) {
    Pattern.compile("\\w+|[<>,]")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .forEach(tokens::add);
  }

  public static Type.Tuple parse(String text) {
    return new Ddl(text + ">").fields();
  }

  public static String of(Type.Tuple row) {
    return row.fields().stream()
        .map(field -> "`" + field.name() + "` " + spell(field.type()))
        .collect(joining(", "));
  }

  private static String spell(Type type) {
    if (type instanceof Type.Tuple tuple) {
      return "struct<" + of(tuple) + ">";
    } else if (type instanceof Type.Bag bag) {
      return "array<" + spell(bag.element()) + ">";
    }
    return switch (type.toString()) {
      case "int" -> "bigint";
      case "real" -> "double";
      case "bool" -> "boolean";
      default -> type.toString();
    };
  }

  private Type.Tuple fields() {
    List<Type.Field> fields = new ArrayList<>();
    do {
      fields.add(Type.field(tokens.pop(), type()));
    } while (tokens.pop().equals(","));
    return new Type.Tuple(fields);
  }

  private Type type() {
    String name = tokens.pop();
    return switch (name) {
      case "int", "bigint" -> Primitive.INT;
      case "float", "double" -> Primitive.REAL;
      case "boolean" -> Primitive.BOOL;
      case "string" -> Primitive.STRING;
      case "date" -> Primitive.DATE;
      case "timestamp" -> Primitive.TIMESTAMP;
      case "binary" -> Primitive.BINARY;
      case "decimal" -> {
        int precision = Integer.parseInt(tokens.pop());
        tokens.pop();
        yield new Type.Decimal(precision, Integer.parseInt(tokens.pop()));
      }
      case "struct", "array", "map" -> {
        tokens.pop();
        yield switch (name) {
          case "struct" -> fields();
          case "array" -> Type.list(argument());
          default ->
              Type.list(Type.tuple(Type.field("key", argument()), Type.field("value", argument())));
        };
      }
      default -> throw new IllegalArgumentException("Unknown type " + name);
    };
  }

  private Type argument() {
    Type type = type();
    tokens.pop();
    return type;
  }
}
