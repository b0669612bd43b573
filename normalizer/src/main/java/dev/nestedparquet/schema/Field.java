package dev.nestedparquet.schema;

import java.io.Serializable;

/** A named part of a struct, or of a node's row. */
public record Field(String name, FieldType type) implements Serializable {
  @Override
  public String toString() {
    return FieldPath.of(name) + ": " + type;
  }
}
