package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldPath;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds fields by name, and compares how they nest. */
public final class Fields {
  private Fields() {}

  /** The fields of a struct, or of the rows of a list or map. */
  public static List<Field> of(FieldType type) {
    if (type instanceof Repeated list) {
      return list.row().fields();
    }
    return type instanceof Struct struct ? struct.fields() : List.of();
  }

  /** The field with exactly this name; else, if case may differ, the only one that matches. */
  public static @Nullable Field find(FieldType owner, String name, boolean caseSensitive) {
    Field exact = findOnly(owner, name, true);
    return exact != null || caseSensitive ? exact : findOnly(owner, name, false);
  }

  /** The field that matches a name. Several are an error, even if one of them is spelled alike. */
  static @Nullable Field findOnly(FieldType owner, String name, boolean caseSensitive) {
    String wanted = caseSensitive ? name : fold(name);
    Field found = null;
    for (Field field : of(owner)) {
      if (wanted.equals(caseSensitive ? field.name() : fold(field.name()))) {
        if (found != null) {
          throw new NestedParquetException(
              Code.SCHEMA_MISMATCH,
              "the name '%s' matches both '%s' and '%s'"
                  .formatted(name, found.name(), field.name()));
        }
        found = field;
      }
    }
    return found;
  }

  /**
   * What names are compared by where case may differ. This is Spark's rule; {@code
   * equalsIgnoreCase} disagrees with it on letters such as the dotless i and the final sigma.
   */
  static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The path of some field that has exactly the name of a sibling; null if there is none. */
  static @Nullable FieldPath duplicate(FieldType type, FieldPath path) {
    Set<String> names = new HashSet<>();
    for (Field field : of(type)) {
      FieldPath child = path.child(field.name());
      FieldPath found = names.add(field.name()) ? duplicate(field.type(), child) : child;
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Whether both are scalars, both structs, or both lists or maps of one shape. */
  public static boolean nestAlike(FieldType first, FieldType second) {
    return (first instanceof Repeated one && second instanceof Repeated other)
        ? one.shape() == other.shape()
        : first.getClass() == second.getClass();
  }

  /** A type in a few words, without what it holds. */
  public static String describe(FieldType type) {
    if (type instanceof Repeated list) {
      return switch (list.shape()) {
        case STRUCTS -> "a list of structs";
        case VALUES -> "a list of values";
        case MAP -> "a map";
      };
    }
    return type instanceof Struct ? "a struct" : type.toString();
  }

  /** The record with more root columns. One that it already has keeps its place only. */
  public static Struct overlay(Struct record, List<Field> columns, boolean caseSensitive) {
    List<Field> fields = new ArrayList<>(record.fields());
    for (Field column : columns) {
      Field shadowed = find(record, column.name(), caseSensitive);
      if (shadowed == null) {
        fields.add(column);
      } else {
        fields.set(fields.indexOf(shadowed), column);
      }
    }
    return new Struct(fields);
  }
}
