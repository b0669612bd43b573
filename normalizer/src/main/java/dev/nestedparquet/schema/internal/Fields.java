package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.NestedParquetException;
import dev.nestedparquet.schema.NestedParquetException.Code;
import java.util.ArrayList;
import java.util.List;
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
    List<Field> near = new ArrayList<>();
    for (Field field : of(owner)) {
      if (field.name().equals(name)) {
        return field;
      }
      if (!caseSensitive && field.name().equalsIgnoreCase(name)) {
        near.add(field);
      }
    }
    if (near.size() > 1) {
      throw new NestedParquetException(
          Code.SCHEMA_MISMATCH,
          "the name '%s' matches both '%s' and '%s'"
              .formatted(name, near.get(0).name(), near.get(1).name()));
    }
    return near.isEmpty() ? null : near.get(0);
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
