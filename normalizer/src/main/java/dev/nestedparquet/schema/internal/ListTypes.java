package dev.nestedparquet.schema.internal;

import dev.nestedparquet.schema.Field;
import dev.nestedparquet.schema.FieldType;
import dev.nestedparquet.schema.FieldType.Repeated;
import dev.nestedparquet.schema.FieldType.Shape;
import dev.nestedparquet.schema.FieldType.Struct;
import dev.nestedparquet.schema.ScalarType;
import java.util.List;

/** The types of lists and maps as values, where a list has elements and not rows. */
public final class ListTypes {
  public static final ScalarType VOID = ScalarType.of(ScalarType.Kind.VOID);

  private ListTypes() {}

  public static boolean isVoid(FieldType type) {
    return type.equals(VOID);
  }

  /** The type of a list's elements; for a map, the struct of a key and a value. */
  public static FieldType element(Repeated list) {
    return list.shape() == Shape.VALUES ? list.row().fields().get(0).type() : list.row();
  }

  public static Repeated listOf(FieldType element) {
    return element instanceof Struct struct
        ? new Repeated(Shape.STRUCTS, struct)
        : new Repeated(Shape.VALUES, new Struct(List.of(new Field("value", element))));
  }

  public static Repeated mapOf(FieldType key, FieldType value) {
    return new Repeated(
        Shape.MAP, new Struct(List.of(new Field("key", key), new Field("value", value))));
  }
}
