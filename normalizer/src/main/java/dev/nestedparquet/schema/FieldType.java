package dev.nestedparquet.schema;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What a field holds: one value, a struct, or the rows of a child node. Any of them may be null.
 */
public sealed interface FieldType extends Serializable
    permits ScalarType, FieldType.Struct, FieldType.Repeated {

  /** Fields that occur once each. */
  record Struct(List<Field> fields) implements FieldType {
    public Struct {
      fields = List.copyOf(fields);
    }

    @Override
    public String toString() {
      return fields.stream().map(Field::toString).collect(Collectors.joining(", ", "struct<", ">"));
    }
  }

  /** A list or a map, whose elements are the rows of a node. */
  record Repeated(Shape shape, Struct row) implements FieldType {
    @Override
    public String toString() {
      return switch (shape) {
        case STRUCTS -> "list<" + row + ">";
        case VALUES -> "list<" + row.fields().get(0).type() + ">";
        case MAP ->
            row.fields().stream()
                .map(field -> field.type().toString())
                .collect(Collectors.joining(", ", "map<", ">"));
      };
    }
  }

  /** How the elements of a list or map become rows. */
  enum Shape {
    /** A list of structs: the row has the struct's fields. */
    STRUCTS,
    /** Any other list: the row has one field, {@code value}. */
    VALUES,
    /** A map: the row has {@code key} and, unless the file has none, {@code value}. */
    MAP
  }
}
