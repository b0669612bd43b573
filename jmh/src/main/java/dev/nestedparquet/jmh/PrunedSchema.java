package dev.nestedparquet.jmh;

import static java.util.stream.Collectors.joining;

import dev.nestedparquet.jmh.Data.Input;
import dev.nestedparquet.jointree.NestedFiles;
import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** A file's schema with only the leaves that a query reads, as an expert would write it by hand. */
record PrunedSchema(Input input, Collection<String> leaves) {
  private static final Syntax SPARK = new Syntax("STRUCT<", ">", "ARRAY<", ">");
  private static final Syntax DUCKDB = new Syntax("STRUCT(", ")", "", "[]");

  /** A read schema. */
  String forSpark() {
    return declarations(root(), "", SPARK);
  }

  /** A subquery that casts each column down to these leaves. */
  String forDuckDb() {
    return kept(root(), "")
        .map(
            field ->
                "CAST(%1$s AS %2$s) AS %1$s"
                    .formatted(field.name(), type(field.type(), field.name() + ".", DUCKDB)))
        .collect(joining(", ", "(SELECT ", " FROM " + input.quoted() + ")"));
  }

  private List<Field> root() {
    return NestedFiles.open(input.file()).root().fields();
  }

  private Stream<Field> kept(List<Field> fields, String prefix) {
    return fields.stream()
        .filter(
            field ->
                leaves.stream()
                    .anyMatch(leaf -> (leaf + ".").startsWith(prefix + field.name() + ".")));
  }

  private String declarations(List<Field> fields, String prefix, Syntax syntax) {
    return kept(fields, prefix)
        .map(field -> field.name() + " " + type(field.type(), prefix + field.name() + ".", syntax))
        .collect(joining(", "));
  }

  private String type(FieldType type, String prefix, Syntax syntax) {
    if (type instanceof FieldType.Struct struct) {
      return syntax.structStart + declarations(struct.fields(), prefix, syntax) + syntax.structEnd;
    }
    if (type instanceof FieldType.Repeated list) {
      if (list.shape() == FieldType.Shape.MAP) {
        throw new IllegalArgumentException(prefix + " is a map");
      }
      FieldType element =
          list.shape() == FieldType.Shape.STRUCTS ? list.row() : list.row().fields().get(0).type();
      return syntax.listStart + type(element, prefix, syntax) + syntax.listEnd;
    }
    return type.toString();
  }

  private record Syntax(String structStart, String structEnd, String listStart, String listEnd) {}
}
